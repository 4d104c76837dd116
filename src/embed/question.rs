//! What an instance has asked the player. Each has its own question, so an answer cannot reach another.

use crate::runtime::vm::Message;

/// A message with buttons, which waits for an answer.
///
/// ```
/// let mut engine = scrib::Engine::new();
/// let text = "begin Ferry\nlong fare\nask \"Cross?\"\noption \"No\"\noption \"Yes\"\nfare = 5\nendask\nend";
/// let mut ferry = engine.compile("ferry.scrib", text)?.instantiate();
/// engine.run(&mut ferry, &mut ())?;
/// assert_eq!(ferry.question().unwrap().buttons(), ["No", "Yes"]);
/// ferry.answer(1)?;
/// engine.run(&mut ferry, &mut ())?;
/// assert_eq!(ferry.get("fare"), Some(5.into()));
/// # Ok::<(), scrib::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Question {
    text: String,
    /// Those past `count` are kept for their memory.
    labels: Vec<String>,
    count: usize,
}

impl Question {
    /// What it asks.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The labels of its buttons, first to last.
    pub fn buttons(&self) -> &[String] {
        self.labels.get(..self.count).unwrap_or(&self.labels)
    }

    fn copy(&mut self, message: Message<'_>) {
        message.text().clone_into(&mut self.text);
        self.count = message.buttons().len();
        if self.labels.len() < self.count {
            self.labels.resize(self.count, String::new());
        }
        for (label, own) in message.buttons().zip(&mut self.labels) {
            label.clone_into(own);
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Conversation {
    /// The instance's own copy of the global through which `ask`s take turns. It is above 0 while one has its turn.
    pub(super) ticket: i32,
    /// The last one. It stays for its memory.
    question: Option<Box<Question>>,
    is_open: bool,
    /// Until the script reads it.
    answer: Option<u32>,
}

impl Conversation {
    pub(super) fn question(&self) -> Option<&Question> {
        self.question.as_deref().filter(|_| self.is_open)
    }

    /// What `MenuMode` gives. It stops the instance's clocks.
    pub(super) fn is_asking(&self) -> bool {
        self.is_open && self.ticket > 0
    }

    pub(super) fn ask(&mut self, message: Message<'_>) {
        self.question.get_or_insert_default().copy(message);
        self.is_open = true;
        self.answer = None;
    }

    pub(super) fn answer(&mut self, button: usize) -> Result<(), String> {
        let count = self.question().ok_or("no question is open")?.buttons().len();
        if button >= count {
            return Err(format!("there is no button {button}: the question has {count}, counted from 0"));
        }
        self.is_open = false;
        self.answer = Some(button as u32);
        Ok(())
    }

    /// What `GetButtonPressed` gives.
    pub(super) fn take_answer(&mut self) -> i32 {
        self.answer.take().map_or(-1, u32::cast_signed)
    }

    /// The new version of a script may word its `ask` differently, or have none. If it has one, it shows that again.
    pub(super) fn withdraw(&mut self) {
        if self.is_asking() {
            self.is_open = false;
            self.ticket = -self.ticket;
        }
    }
}
