//! Cells, and the references in them.

use super::values::{flags, float, list, whole};
use super::{Fields, Translated, is_deleted};
use crate::game::plugin::json::node::Object;

const FLAGS: [(&str, u32); 4] =
    [("IS_INTERIOR", 0x1), ("HAS_WATER", 0x2), ("RESTING_IS_ILLEGAL", 0x4), ("BEHAVES_LIKE_EXTERIOR", 0x80)];

pub(super) fn cell(record: &Object, fields: &mut Fields) -> Translated {
    if let Some(data) = record.get(&["data"]) {
        let data = data.object()?;
        let flags = flags(data.get(&["flags"]), "cell", &FLAGS)?.to_le_bytes();
        fields.add(b"DATA", &[&flags[..], &list::<2, _>(data.get(&["grid"]), whole::<4>)?].concat());
    }
    fields.add_text(b"RGNN", record.get(&["region"]))?;
    if let Some(height) = record.get(&["water_height"]) {
        fields.add(b"WHGT", &float(Some(height))?);
    }
    record.each("references", |item| {
        if item.is_object() {
            return reference(&item.object()?, fields);
        }
        // Some versions write each with its key: `[[0, 1], {...}]`.
        let [_, item] = item.items().map_err(|_| item.error("expected a reference, in `{` and `}`"))?;
        reference(&item.object()?, fields)
    })
}

fn reference(reference: &Object, fields: &mut Fields) -> Translated {
    let [low, middle, high] = whole(Some(reference.require(&["refr_index"])?))?;
    let [master] = whole(reference.get(&["mast_index"]))?;
    let number = [low, middle, high, master];
    if let Some(grid) = reference.get(&["moved_cell"]) {
        fields.add(b"MVRF", &number);
        fields.add(b"CNDT", &list::<2, _>(Some(grid), whole::<4>)?);
    }
    fields.add(b"FRMR", &number);
    fields.add_name(reference)?;
    if let Some(scale) = reference.get(&["scale"]) {
        fields.add(b"XSCL", &float(Some(scale))?);
    }
    if let Some(count) = reference.get(&["object_count", "stack_size"]) {
        fields.add(b"NAM9", &whole::<4>(Some(count))?);
    }
    destination(reference, fields)?;
    if let Some(level) = reference.get(&["lock_level"]) {
        fields.add(b"FLTV", &whole::<4>(Some(level))?);
    }
    fields.add_text(b"KNAM", reference.get(&["key"]))?;
    if is_deleted(reference) {
        fields.add(b"DELE", &[0; 4]);
    } else {
        fields.add(b"DATA", &placement(reference)?);
    }
    Ok(())
}

fn destination(reference: &Object, fields: &mut Fields) -> Translated {
    if let Some(destination) = reference.get(&["destination"]) {
        let destination = destination.object()?;
        fields.add(b"DODT", &placement(&destination)?);
        fields.add_text(b"DNAM", destination.get(&["cell"]))?;
    } else if let Some(coordinates) = reference.get(&["door_destination_coords"]) {
        fields.add(b"DODT", &list::<6, _>(Some(coordinates), float)?);
        fields.add_text(b"DNAM", reference.get(&["door_destination_cell"]))?;
    }
    Ok(())
}

fn placement(object: &Object) -> Translated<Vec<u8>> {
    let triple = |key| list::<3, _>(object.get(&[key]), float);
    Ok([triple("translation")?, triple("rotation")?].concat())
}
