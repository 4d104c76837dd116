//! Names that are no known variable: when to assume that they exist, and otherwise what to say.

use super::{Checker, Speaker};
use crate::base::diagnostic::{self, Diagnostic, codes};
use crate::compiler::syntax::Name;
use crate::compiler::syntax::mwscript::extender;

impl<'a> Checker<'a, '_> {
    /// Whether `name` could be a global of a master that is not loaded, or a local of an unknown speaker.
    #[cold]
    pub(super) fn assume_variable(&mut self, name: Name<'a>) -> bool {
        if self.assumed.contains(name.text) {
            return true;
        }
        let environment = self.environment;
        let out_of_sight = environment.is_open()
            || matches!(self.speaker, Speaker::Unknown) && environment.is_local_of_any_speaker(name.text);
        let plausible = out_of_sight
            && !name.text.starts_with(['-', '.', '"'])
            && leading_number(name.text).1.is_empty()
            && !name.text.contains(' ')
            && extender::that_adds(name.text).is_none()
            && self.local(name.text).is_none()
            && self.subtraction_in(name.text).is_none()
            && environment.functions().named(name.text).is_none()
            && self.similar_local(name.text).is_none();
        if plausible {
            self.assumed.insert(name.text, ());
        }
        plausible
    }

    /// Reports a name that is read and is no variable, and gives the float that the game makes of it.
    #[cold]
    pub(super) fn unknown_value(&mut self, name: Name<'a>) -> f32 {
        let (value, digits) = leading_number(name.text);
        if self.environment.has_id(name.text) {
            self.diagnostics.push(diagnostic::id_as_value(name.text, name.span));
        } else if !digits.is_empty() && digits == name.text {
            self.diagnostics.push(number_as_name(name));
        } else {
            self.report_unknown(name, format!("so it reads as {value}"));
        }
        value
    }

    #[cold]
    pub(super) fn report_unknown(&mut self, name: Name<'a>, consequence: String) {
        let environment = self.environment;
        let text = name.text;
        let unknown = codes::UNKNOWN_NAME
            .at(name.span, format!("there is no variable `{text}`"))
            .with_label(consequence);
        let diagnostic = if let Some(local) = self.local(text) {
            unknown
                .with_related(local.declared_at, "it exists only from here on")
                .with_hint("move the declaration up")
        } else if text.starts_with('"') {
            let plain = text.trim_matches('"');
            unknown.with_suggestion(name.span, plain).with_hint(format!(
                "`{plain}` is a keyword or a function, so the quotes become a part of the name; leave them out"
            ))
        } else if text.starts_with(['-', '.']) && !name.is_quoted() {
            unknown.with_hint(format!(
                "among a message's values, `{}` starts a name; work the value out in a local first",
                &text[..1]
            ))
        } else if name.is_quoted() && text.contains(' ') {
            self.text_as_number(name, unknown)
        } else if let Some((left, right)) = self.subtraction_in(text) {
            unknown.with_suggestion(name.span, format!("{left} - {right}")).with_hint(format!(
                "a `-` without spaces is part of a name; to subtract, write `{left} - {right}`"
            ))
        } else if let Some(function) = environment.functions().named(text) {
            let lacks = if function.result.is_some() { "cannot be set" } else { "gives no value" };
            unknown.with_hint(format!("`{}` is a function that {lacks}", function.name))
        } else {
            let unknown = unknown.with_hint(format!("declare it above, as in `short {text}`"));
            match self.similar_local(text) {
                Some(position) => unknown.suggesting(Some(&self.locals[position].name)),
                None => {
                    let others = environment.global_names().chain(environment.functions().names());
                    unknown.suggesting(self.ids.nearest(text, others))
                }
            }
        };
        self.diagnostics.push(diagnostic);
    }

    fn text_as_number(&self, text: Name<'a>, mut unknown: Diagnostic) -> Diagnostic {
        unknown.message = format!("the text \"{}\" stands where a number must", text.text);
        let Some(function) = self.called else { return unknown };
        match self.environment.functions().named(&format!("{}Cell", function.name)) {
            Some(with_cell) => unknown.with_hint(format!("if this is a cell, the call is `{with_cell}`")),
            None => unknown.with_hint(format!("the call is `{function}`")),
        }
    }

    /// The two sides of a name like `count-1`, if it starts with a variable.
    fn subtraction_in<'t>(&self, name: &'t str) -> Option<(&'t str, &'t str)> {
        name.split_once('-')
            .filter(|(left, _)| self.local(left).is_some() || self.environment.global(left).is_some())
    }

    /// The position of the local that `name` may be a misspelling of.
    fn similar_local(&mut self, name: &str) -> Option<usize> {
        let similar = self.ids.nearest(name, self.locals.iter().map(|local| &*local.name))?;
        self.local_names.position(similar)
    }
}

fn number_as_name(number: Name) -> Diagnostic {
    if number.is_quoted() {
        let quoted = codes::QUOTED_NUMBER.at(number.span, "a number in quotes is read as a float");
        return quoted.with_label("this is not a variable").with_hint("remove the quotes");
    }
    codes::QUOTED_NUMBER
        .at(number.span, "a number among a message's values is read as a name, and so as a float")
        .with_label("this is not a variable")
        .with_hint("write the number into the text, or work the value out in a local first")
}

/// The number that the game makes of a name, and the part of the name that it reads; 0 and nothing if the name
/// does not start with one.
fn leading_number(name: &str) -> (f32, &str) {
    fn digits(text: &str) -> &str {
        text.trim_start_matches(|c: char| c.is_ascii_digit())
    }
    fn sign(text: &str) -> &str {
        text.strip_prefix(['+', '-']).unwrap_or(text)
    }
    let mut rest = digits(sign(name.trim_ascii_start()));
    if let Some(fraction) = rest.strip_prefix('.') {
        rest = digits(fraction);
    }
    if !name[..name.len() - rest.len()].contains(|c: char| c.is_ascii_digit()) {
        return (0.0, "");
    }
    if let Some(exponent) = rest.strip_prefix(['e', 'E']) {
        rest = digits(sign(exponent));
    }
    let numeral = &name[..name.len() - rest.len()];
    // An `e` with no exponent spoils the whole number, as in `2ebony`.
    let value = numeral.trim_ascii_start().parse::<f32>().unwrap_or(0.0);
    (value.clamp(f32::MIN, f32::MAX), numeral)
}
