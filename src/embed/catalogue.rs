//! What a game has registered, written as a declaration file for the `scrib` command and editors.

use indexmap::IndexSet;

use super::{Engine, Error};
use crate::base::function::{Function, Parameter};
use crate::base::name::NameMap;
use crate::compiler::environment::Event;

#[derive(Debug, Default)]
pub(super) struct Catalogue {
    pub(super) handles: NameMap<'static, ()>,
    pub(super) events: NameMap<'static, Event>,
    pub(super) functions: NameMap<'static, Function>,
    /// The texts of the declaration files that the game gave.
    pub(super) files: IndexSet<String>,
}

impl<G> Engine<G> {
    /// Names the parameters of a registered function or event, and says what it does. Errors and editors show both.
    ///
    /// # Errors
    ///
    /// [`Error::Unknown`] if `name` was not registered or comes from a declaration file, or [`Error::Mismatch`] if it has
    /// another number of parameters or one of them is not a word.
    pub fn document(&mut self, name: &str, parameters: &[&str], documentation: &str) -> Result<(), Error> {
        if let Some(function) = self.catalogue.functions.get_mut(name) {
            rename(name, function.parameters.to_mut(), parameters)?;
            function.documentation = documentation.to_owned().into();
            self.environment.add_function(function.clone());
        } else if let Some(event) = self.catalogue.events.get_mut(name) {
            rename(name, event.parameters.to_mut(), parameters)?;
            event.documentation = documentation.to_owned().into();
            self.environment.add_event(event.clone());
        } else {
            return Err(Error::Unknown(format!(
                "there is no function or event `{name}` that only Rust declares"
            )));
        }
        Ok(())
    }

    /// A declaration file with all that the game has registered and declared.
    ///
    /// ```
    /// let mut engine = scrib::Engine::new();
    /// engine.register("Shout", |_: &mut (), times: i32| times > 2)?;
    /// engine.document("Shout", &["times"], "Whether anyone woke up.")?;
    /// assert_eq!(engine.declarations(), "; Whether anyone woke up.\nfunc Shout(long times) -> long\n");
    /// # Ok::<(), scrib::Error>(())
    /// ```
    pub fn declarations(&self) -> String {
        let Catalogue { handles, events, functions, files } = &self.catalogue;
        let mut paragraphs = Vec::from_iter(handles.names().map(|name| format!("handle {name}\n")));
        paragraphs.extend(files.iter().map(|text| format!("{}\n", text.trim())));
        for (_, Event { name, parameters, documentation, .. }) in events.iter() {
            paragraphs.push(format!(
                "{}event {}{}\n",
                comment(documentation),
                quoted_if_needed(name),
                parameter_list(parameters)
            ));
        }
        paragraphs.extend(functions.iter().map(|(_, function)| declaration(function)));
        paragraphs.join("\n")
    }
}

fn rename(owner: &str, parameters: &mut [Parameter], names: &[&str]) -> Result<(), Error> {
    if parameters.len() != names.len() {
        return Err(Error::Mismatch(format!(
            "`{owner}` has {} parameters, not {}",
            parameters.len(),
            names.len()
        )));
    }
    if let Some(odd) = names.iter().find(|name| !is_word(name)) {
        return Err(Error::Mismatch(format!("a parameter of `{owner}` cannot be called `{odd}`")));
    }
    for (parameter, &name) in parameters.iter_mut().zip(names) {
        parameter.name = name.to_owned().into();
    }
    Ok(())
}

fn is_word(name: &str) -> bool {
    !name.is_empty() && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
}

fn quoted_if_needed(name: &str) -> String {
    if is_word(name) { name.to_owned() } else { format!("\"{name}\"") }
}

fn declaration(function: &Function) -> String {
    let mut text = format!(
        "{}func {}{}",
        comment(&function.documentation),
        quoted_if_needed(&function.name),
        parameter_list(&function.parameters)
    );
    if let Some(result) = function.result_name() {
        text += &format!(" -> {result}");
    }
    if !function.has_automatic_opcode() {
        text += &format!(" op {}", function.opcode);
    }
    text + "\n"
}

pub(super) fn parameter_list(parameters: &[Parameter]) -> String {
    let each = parameters.iter().map(|parameter| format!("{} {}", parameter.type_name(), parameter.name));
    format!("({})", Vec::from_iter(each).join(", "))
}

fn comment(documentation: &str) -> String {
    documentation.lines().map(|line| format!("; {}", line.trim()).trim_end().to_owned() + "\n").collect()
}
