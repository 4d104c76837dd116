//! Which object an id means.

use std::cmp::Reverse;

use super::object::{Flag, Object, ObjectIndex, PLAYER, require_id};
use super::places::order_in_cell;
use super::{Observer, World};
use crate::base::name::lower_case;
use crate::game::plugin::store::CellId;
use crate::runtime::vm::HostError;

/// The order in which the game looks through cells.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum SearchOrder<'c> {
    PlayersCell,
    Active,
    Visited(Grid<'c>),
    Unvisited(Grid<'c>),
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Grid<'c> {
    Exterior(Reverse<(i32, i32)>),
    Interior(&'c str),
}

impl Object {
    /// Whether it exists only because its id was mentioned, and nothing has been done to it.
    pub(super) fn is_stand_in(&self) -> bool {
        let is_untouched = self.flags.iter().all(|&flag| flag == Flag::HoldsActivation);
        self.cell.is_none() && self.holder.is_none() && is_untouched
    }

    /// A plugin's reference answers to its id even after it is deleted or picked up.
    fn answers_to_its_id(&self) -> bool {
        self.holder.is_none() && (self.reference.is_some() || !self.is(Flag::Deleted))
    }
}

impl<O: Observer> World<'_, O> {
    /// The object that a script means. If the id is nowhere in the world, a stand-in is made for it.
    ///
    /// # Errors
    /// If it is only in the inventory of another than the player, where the game does not look.
    pub(super) fn find_or_create(&mut self, id: &str) -> Result<ObjectIndex, HostError> {
        let index = self.find_anywhere(id)?;
        let objects = &self.state.objects;
        match objects[index].holder {
            Some(holder) if holder != PLAYER && objects[index].record.is_some() => {
                Err(format!("`{id}` is carried by `{}`, where the game does not find it", objects[holder].id)
                    .into())
            }
            _ => Ok(index),
        }
    }

    /// As [`World::find_or_create`], but it looks in every inventory.
    pub(super) fn find_anywhere(&mut self, id: &str) -> Result<ObjectIndex, HostError> {
        if id.eq_ignore_ascii_case("player") {
            return Ok(PLAYER);
        }
        if let Some(object) = self.find_in_cells(id, Object::answers_to_its_id)? {
            return Ok(object);
        }
        if let Some(object) = self.carried_objects(PLAYER, id).next() {
            return Ok(object);
        }
        let objects = &self.state.objects;
        let candidates = objects.with_id(id);
        if objects[PLAYER].inventory.counts.contains_key(&*lower_case(id)) && self.environment.is_item(id) {
            // Until now it has only been counted.
            return self.create(Object { holder: Some(PLAYER), ..Object::new(id) });
        }
        match candidates.iter().find(|&&object| !objects[object].is(Flag::Deleted)).or(candidates.first()) {
            Some(&object) => Ok(object),
            None => self.create(Object::new(id)),
        }
    }

    /// The first object with this id that is wanted, in the order in which the game looks through the cells.
    pub(super) fn find_in_cells(
        &mut self,
        id: &str,
        is_wanted: impl Fn(&Object) -> bool,
    ) -> Result<Option<ObjectIndex>, HostError> {
        require_id(id)?;
        let id = lower_case(id);
        self.meet_nearby(&id)?;
        let mut best = self.first_made(&id, &is_wanted);
        let cell_of = |world: &Self, best: Option<ObjectIndex>| {
            best.map(|best| world.state.objects.cell_of(best).clone())
        };
        if best.is_some_and(|object| self.state.is_near(object))
            || self.searches.get(&*id) == Some(&cell_of(self, best))
        {
            return Ok(best);
        }
        let mut unmet = Vec::from_iter(
            self.library.store().cells_with(&id)?.filter(|cell| !self.state.has_met(cell, &id)),
        );
        unmet.sort_by_key(|cell| self.search_order(cell));
        for cell in unmet {
            if best.is_some_and(|object| {
                self.search_order(self.state.objects.cell_of(object)) < self.search_order(cell)
            }) {
                break;
            }
            self.meet(cell, &id)?;
            best = self.first_made(&id, &is_wanted);
        }
        self.searches.insert(id.into_owned(), cell_of(self, best));
        Ok(best)
    }

    /// What earlier searches have found holds only while the player stays in one cell.
    pub(super) fn forget_searches(&mut self) {
        self.met_nearby.clear();
        self.searches.clear();
    }

    /// Among the objects that have been made, and lie in the world.
    fn first_made(&self, id: &str, is_wanted: impl Fn(&Object) -> bool) -> Option<ObjectIndex> {
        let objects = &self.state.objects;
        let firsts = objects.places_of(id)?.first_in_each_cell(|index| is_wanted(&objects[index]));
        firsts.min_by_key(|&index| {
            (self.search_order(objects.cell_of(index)), order_in_cell(index, &objects[index]))
        })
    }

    fn search_order<'c>(&self, cell: &'c CellId) -> SearchOrder<'c> {
        let grid = match cell {
            &CellId::Exterior(x, y) => Grid::Exterior(Reverse((x, y))),
            CellId::Interior(name) => Grid::Interior(name),
        };
        if cell == self.state.objects.cell_of(PLAYER) {
            SearchOrder::PlayersCell
        } else if self.state.is_active(cell) {
            SearchOrder::Active
        } else if self.state.has_visited(cell) {
            SearchOrder::Visited(grid)
        } else {
            SearchOrder::Unvisited(grid)
        }
    }
}
