/// Characters of the text quoted in an error.
const QUOTED: usize = 16;

/// What is wrong with a text, and where.
#[derive(Clone, Debug)]
pub struct Error {
    /// The byte offset of the fault.
    pub at: usize,
    /// What is wrong there and what to write instead.
    pub message: String,
    /// Whether the text is well formed, but past a limit.
    pub is_limit: bool,
}

impl Error {
    /// An error in the text itself.
    pub fn new(at: usize, message: impl Into<String>) -> Self {
        Self { at, message: message.into(), is_limit: false }
    }

    /// An error for text that is well formed, but too large.
    pub fn past_limit(at: usize, message: impl Into<String>) -> Self {
        Self { is_limit: true, ..Self::new(at, message) }
    }

    /// The line and the column of the fault, from 1, and the text from there on, shortened.
    pub fn place(&self, text: &str) -> (usize, usize, String) {
        let (before, after) = text.split_at(self.at);
        let near: String = after.chars().take_while(|c| !c.is_control()).take(QUOTED).collect();
        let column = 1 + before.chars().rev().take_while(|&c| c != '\n').count();
        let near = if near.is_empty() { "the end".to_owned() } else { near };
        (1 + before.matches('\n').count(), column, near)
    }
}
