//! From a struct's fields and their doc comments to a description that every front end can use, and back.

use serde_json::Value;

use super::input::{Given, Input};
use crate::{
    domain::{Invalid, refusal::Refusal},
    formats::document::plain,
};

#[derive(Debug, Clone, Copy)]
pub struct Field {
    pub name: &'static str,
    pub help: &'static str,
    pub shape: Shape,
    /// What stands for its value in help and in a remedy: `DATE`.
    pub placeholder: &'static str,
    pub is_required: bool,
    /// It may be given any number of times.
    pub is_list: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Shape {
    Text,
    Date,
    Integer,
    Flag,
    Choice(&'static [&'static str]),
    File,
    /// A TOML file, or an object with the same keys.
    Terms,
}

/// A struct made by [`fields!`].
pub trait Fields: Sized {
    /// Its doc comment.
    const SUMMARY: &str;

    fn describe() -> Vec<Field>;

    fn take(input: &mut Input) -> Result<Self, Refusal>;
}

/// The type of one value. `values.rs` has them all.
pub trait FieldValue: Sized {
    const SHAPE: Shape;
    const PLACEHOLDER: &str;
    /// Whether a comma in it is its own, and does not part it from the next of a list.
    const HAS_COMMAS: bool = Self::SHAPE.is_file();

    fn read(name: &str, given: Given) -> Result<Self, Refusal>;
}

/// What a field of such a struct can be: a value, an `Option` or a `Vec` of one, a flag, or another such struct.
pub trait FieldType: Sized {
    fn describe(name: &'static str, help: &'static str) -> Vec<Field>;

    fn take(input: &mut Input, name: &str) -> Result<Self, Refusal>;
}

/// Defines a struct, and [`Fields`] for it.
macro_rules! fields {
    (
        $(#[doc = $summary:literal])*
        pub struct $name:ident { $($(#[doc = $help:literal])* $public:vis $field:ident: $type:ty,)* }
    ) => {
        $(#[doc = $summary])*
        pub struct $name { $($(#[doc = $help])* $public $field: $type,)* }

        const _: () = {
            use $crate::{commands::{Field, Fields, Input, field::FieldType}, domain::refusal::Refusal};

            impl Fields for $name {
                const SUMMARY: &str = concat!($($summary),*).trim_ascii();

                fn describe() -> Vec<Field> {
                    let described: Vec<Vec<Field>> =
                        vec![$(<$type as FieldType>::describe(name_of!($field), concat!($($help),*).trim_ascii())),*];
                    described.concat()
                }

                fn take(_input: &mut Input) -> Result<Self, Refusal> {
                    Ok(Self { $($field: FieldType::take(_input, name_of!($field))?),* })
                }
            }

            impl FieldType for $name {
                fn describe(_: &'static str, _: &'static str) -> Vec<Field> {
                    <Self as Fields>::describe()
                }

                fn take(input: &mut Input, _: &str) -> Result<Self, Refusal> {
                    <Self as Fields>::take(input)
                }
            }
        };
    };
}

macro_rules! name_of {
    ($field:ident) => {
        stringify!($field).trim_start_matches("r#")
    };
}

impl Field {
    fn optional<T: FieldValue>(name: &'static str, help: &'static str) -> Self {
        Self { name, help, shape: T::SHAPE, placeholder: T::PLACEHOLDER, is_required: false, is_list: false }
    }

    pub fn is_file(&self) -> bool {
        self.shape.is_file()
    }
}

impl Shape {
    const fn is_file(self) -> bool {
        matches!(self, Self::File | Self::Terms)
    }
}

impl<T: FieldValue> FieldType for T {
    fn describe(name: &'static str, help: &'static str) -> Vec<Field> {
        vec![Field { is_required: true, ..Field::optional::<T>(name, help) }]
    }

    fn take(input: &mut Input, name: &str) -> Result<Self, Refusal> {
        let value: Option<T> = FieldType::take(input, name)?;
        value.ok_or_else(|| Refusal::bad_value(name, Invalid("is missing; fill it in".into())))
    }
}

impl<T: FieldValue> FieldType for Option<T> {
    fn describe(name: &'static str, help: &'static str) -> Vec<Field> {
        vec![Field::optional::<T>(name, help)]
    }

    /// The last value wins, as a body's does over the address's. A file is never passed over.
    fn take(input: &mut Input, name: &str) -> Result<Self, Refusal> {
        let mut given = input.remove(name);
        if T::SHAPE.is_file() && given.len() > 1 {
            return Err(Refusal::bad_value(
                name,
                Invalid("takes only one file; send each on its own".into()),
            ));
        }
        given.pop().map(|last| T::read(name, last)).transpose()
    }
}

impl<T: FieldValue> FieldType for Vec<T> {
    fn describe(name: &'static str, help: &'static str) -> Vec<Field> {
        vec![Field { is_list: true, ..Field::optional::<T>(name, help) }]
    }

    /// Each time that it is given counts: as an array, or as text with commas between.
    fn take(input: &mut Input, name: &str) -> Result<Self, Refusal> {
        let mut items = Vec::new();
        for given in input.remove(name) {
            match given {
                Given::Value(Value::Array(values)) => items.extend(values.into_iter().map(Given::Value)),
                Given::Value(Value::String(text)) if !T::HAS_COMMAS => {
                    items.extend(text.split(',').map(|item| Given::Value(item.into())));
                }
                item => items.push(item),
            }
        }
        items.into_iter().map(|item| T::read(name, item)).collect()
    }
}

impl FieldType for bool {
    fn describe(name: &'static str, help: &'static str) -> Vec<Field> {
        vec![Field { name, help, shape: Shape::Flag, placeholder: "", is_required: false, is_list: false }]
    }

    fn take(input: &mut Input, name: &str) -> Result<Self, Refusal> {
        let Some(given) = input.remove(name).pop() else { return Ok(false) };
        parse(name, given, |text| {
            text.trim().parse().map_err(|_| Invalid::text(text, "is not true or false"))
        })
    }
}

/// Reads a value that is written as text.
pub fn parse<T>(
    name: &str,
    given: Given,
    read: impl FnOnce(&str) -> Result<T, Invalid>,
) -> Result<T, Refusal> {
    let parsed = match given {
        // A JSON number with a fraction has been through a float.
        Given::Value(value) if !(value.is_f64() || value.is_array() || value.is_object()) => {
            read(&plain(&value))
        }
        _ => Err(Invalid("must be a string".into())),
    };
    parsed.map_err(|fault| Refusal::bad_value(name, fault))
}

impl Input {
    /// One field as a type, for a page that needs no more.
    pub fn read<T: FieldType>(&self, name: &str) -> Result<T, Refusal> {
        let mut one = Self::default();
        for given in self.get(name) {
            one.add(name, given.clone());
        }
        T::take(&mut one, name)
    }
}
