//! A command as its users know it: its name, its path, its role and its fields.

use super::{
    field::{Field, Shape},
    input::Input,
};
use crate::domain::{Role, refusal::Refusal};

pub struct Signature {
    pub about: About,
    pub summary: &'static str,
    pub method: Method,
    pub fields: Vec<Field>,
    pub terminal: &'static [Terminal],
}

pub struct About {
    /// How it is typed: its words, then its positional fields in braces. Forms of one command share their words.
    pub usage: &'static str,
    /// Under `/api/v1`.
    pub path: &'static str,
    /// On its button in the console.
    pub title: &'static str,
    pub job: Job,
    pub role: Role,
    /// Command lines, one to a line, without the program's name.
    pub examples: &'static str,
}

/// How commands are grouped in help, in the console and in the reference.
#[derive(Debug, Clone, Copy, PartialEq, strum::Display, strum::VariantArray)]
pub enum Job {
    #[strum(to_string = "The daily book")]
    Day,
    #[strum(to_string = "Corporate actions")]
    Actions,
    #[strum(to_string = "Putting it right")]
    Corrections,
    #[strum(to_string = "Four eyes")]
    FourEyes,
    #[strum(to_string = "Reading the book")]
    Reading,
    #[strum(to_string = "Evidence")]
    Evidence,
    #[strum(to_string = "Running exdate")]
    Running,
}

#[derive(Debug, Clone, Copy, PartialEq, strum::Display)]
#[strum(serialize_all = "UPPERCASE")]
pub enum Method {
    Get,
    Post,
}

/// Where the terminal spells a field in its own way, or is stricter than the API.
#[derive(Debug, Clone, Copy)]
pub enum Terminal {
    /// The field goes by another flag.
    Flag {
        field: &'static str,
        flag: &'static str,
    },
    /// Each of the field's choices is a flag of its own.
    FlagForEachChoice(&'static str),
    /// The field falls back on a variable of the environment.
    Variable {
        field: &'static str,
        variable: &'static str,
    },
    /// A flag that fills no field. It has a person say outright that they want the default.
    Switch {
        flag: &'static str,
        help: &'static str,
    },
    AtLeastOneOf(&'static [&'static str]),
    /// The first is of no use without the second.
    Needs(&'static str, &'static str),
    NeedsOneOf(&'static str, &'static [&'static str]),
    Excludes(&'static str, &'static str),
}

/// A part of [`About::usage`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Word {
    Name(&'static str),
    /// A flag that tells this form of a command from the others.
    Flag(&'static str),
    Field(&'static str),
}

impl Signature {
    /// A mistyped name must not pass for a default.
    pub fn require_known(&self, input: &Input, others: &[&'static str]) -> Result<(), Refusal> {
        for name in input.names() {
            let is_key_of_terms =
                |(terms, _)| self.field(terms).is_some_and(|field| field.shape == Shape::Terms);
            if self.field(name).is_none()
                && !others.contains(&name)
                && !name.split_once('.').is_some_and(is_key_of_terms)
            {
                let known =
                    self.fields.iter().map(|field| field.name).chain(others.iter().copied()).collect();
                return Err(Refusal::UnknownField { name: name.chars().take(40).collect(), known });
            }
        }
        Ok(())
    }

    /// Its usage up to the first positional field: `import trades`.
    pub fn name(&self) -> &'static str {
        self.about.usage.split_once(" {").map_or(self.about.usage, |(name, _)| name)
    }

    /// Unlike its name, this is its own among commands: `actions_id_apply`.
    pub fn path_as_name(&self) -> String {
        self.about.path[1..].replace(['{', '}'], "").replace('/', "_")
    }

    pub fn words(&self) -> impl Iterator<Item = Word> + use<> {
        self.about.usage.split(' ').map(|word| match (word.strip_prefix('{'), word.strip_prefix("--")) {
            (Some(field), _) => Word::Field(field.trim_end_matches('}')),
            (_, Some(flag)) => Word::Flag(flag),
            _ => Word::Name(word),
        })
    }

    pub fn is_positional(&self, field: &Field) -> bool {
        self.words().any(|word| word == Word::Field(field.name))
    }

    /// How the terminal spells the field, without the dashes.
    pub fn flag(&self, field: &Field) -> String {
        for spelling in self.terminal {
            if let Terminal::Flag { field: name, flag } = *spelling
                && name == field.name
            {
                return flag.to_owned();
            }
        }
        field.name.replace('_', "-")
    }

    pub fn has_flag_for_each_choice(&self, field: &Field) -> bool {
        self.terminal
            .iter()
            .any(|spelling| matches!(*spelling, Terminal::FlagForEachChoice(name) if name == field.name))
    }

    pub fn field(&self, name: &str) -> Option<&Field> {
        self.fields.iter().find(|field| field.name == name)
    }

    /// The required fields that are not among these.
    pub fn missing(&self, given: &[&str]) -> impl Iterator<Item = &Field> {
        self.fields.iter().filter(|field| field.is_required && !given.contains(&field.name))
    }

    /// The field between the braces of its path.
    pub fn path_field(&self) -> Option<&'static str> {
        Some(self.about.path.split_once('{')?.1.split_once('}')?.0)
    }

    /// Its answer holds a secret that cannot be asked for again.
    pub fn gives_token(&self) -> bool {
        ["user add", "user rotate"].contains(&self.name())
    }

    pub fn takes_proposal(&self) -> bool {
        self.about.path.starts_with("/proposals/")
    }
}
