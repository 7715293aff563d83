//! A command or a list, by its name.

use serde_json::Value;

use crate::{
    commands::{self, Definition, Given, Input, Remedy},
    domain::refusal::Refusal,
    formats::Upload,
};

/// A command or a list, with its fields. The names of both are those of `docs/reference/commands.md`.
///
/// ```
/// use exdate::Command;
///
/// let close = Command::new("close").with("share", "ADH").with("date", "2010-04-09").with("price", "6.10");
/// let import = Command::new("import trades").with_file("file", "trades.csv", "trade_id,date,...");
/// assert_eq!((close.name(), import.name()), ("close", "import trades"));
/// ```
#[derive(Debug, Clone)]
pub struct Command {
    name: String,
    pub(super) input: Input,
}

impl Command {
    /// The command or list of this name, with no field given.
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), input: Input::default() }
    }

    /// Gives a field a value, or a list field one more. Amounts and dates are strings.
    #[must_use]
    pub fn with(mut self, field: &str, value: impl Into<Value>) -> Self {
        self.input.add(field, Given::Value(value.into()));
        self
    }

    /// Gives a field a file. Its name is what a refusal calls it.
    #[must_use]
    pub fn with_file(mut self, field: &str, name: &str, content: impl Into<Vec<u8>>) -> Self {
        self.input.add(field, Given::File(Upload::new(name, content)));
        self
    }

    /// Such as `import trades`.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn of_remedy(remedy: &Remedy) -> Self {
        let blank = Self::new(remedy.command.name());
        remedy.given.iter().fold(blank, |command, (field, value)| command.with(field, value.clone()))
    }

    pub(super) fn definition(&self, is_proposal: bool) -> Result<&'static Definition, Refusal> {
        let given: Vec<&str> = self.input.names().collect();
        // With a field that no form takes, any form will do to name it.
        let found =
            commands::find(&self.name, &given, is_proposal).or(commands::find(&self.name, &[], is_proposal));
        found.ok_or_else(|| Refusal::UnknownCommand { name: self.name.clone() })
    }
}
