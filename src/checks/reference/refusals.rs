//! The reference of refusals and warnings, read from their enums.

use quote::ToTokens;
use regex::Regex;
use syn::{Arm, Attribute, Expr, ImplItem, Item, Stmt, Variant};

use super::{NOTICE, assert_current, in_code, table};
use crate::checks::source;

const INTRODUCTION: &str = "\
A name and its fields stay the same in every release. The words may change. In them, `{}` marks a value. The fields
`fault`, `faults`, `problem`, `problems` and `what` hold words too. A name that
is listed twice has the fields of either row. [The server](../server.md#refusals) shows how the API gives a refusal,
with its remedies.";

#[test]
fn is_current() {
    let mut page = format!("# Reference of refusals\n\n{NOTICE}\n\n{INTRODUCTION}\n");
    page += &format!("\n## Refusals\n\n{}", of_enum("src/domain/refusal/mod.rs", "Refusal"));
    page += "\n## Warnings\n\nEach has an [outcome](../rules.md#confirmation-our-reading): *confirm* stops its command until it is confirmed, *strict* does so \
             only under the strict policy, and *notice* never does. A preview also gives as a warning each refusal that the run would meet. A warning \
             about one action or one row adds `action`, or `file` and `line`, to its fields.\n\n";
    page += &of_enum("src/domain/refusal/warning.rs", "Warning");
    page +=
        &format!("\n## Warnings about tables\n\n{}", of_enum("src/domain/refusal/table.rs", "TableWarning"));
    page += &format!(
        "\n## Failures\n\nThese have no fields, but for `saved`, which names the steps that a night had saved by then.\n\n{}",
        failures()
    );
    assert_current("refusals.md", &page);
}

fn of_enum(file: &str, name: &str) -> String {
    let items = syn::parse_file(&source::read(file)).unwrap().items;
    let variants = items.iter().find_map(|item| match item {
        Item::Enum(found) if found.ident == name => Some(&found.variants),
        _ => None,
    });
    let Some(arms) = find_severity_arms(&items) else {
        return table(&["Name", "Fields", "Says"], variants.unwrap().iter().filter_map(row));
    };
    let rows = variants.unwrap().iter().filter_map(|variant| {
        let mut cells = row(variant)?;
        cells.insert(1, describe_outcome(arms, variant));
        Some(cells)
    });
    table(&["Name", "Outcome", "Fields", "Says"], rows)
}

/// The arms of the `match` that ends the method `severity`.
fn find_severity_arms(items: &[Item]) -> Option<&[Arm]> {
    let mut methods =
        items.iter().flat_map(|item| if let Item::Impl(block) = item { &block.items[..] } else { &[] });
    methods.find_map(|method| match method {
        ImplItem::Fn(method) if method.sig.ident == "severity" => match method.block.stmts.last()? {
            Stmt::Expr(Expr::Match(expression), _) => Some(&expression.arms[..]),
            _ => None,
        },
        _ => None,
    })
}

fn describe_outcome(arms: &[Arm], variant: &Variant) -> String {
    let has_token = |tokens: &dyn ToTokens, name: &str| {
        tokens.to_token_stream().into_iter().any(|token| token.to_string() == name)
    };
    let outcomes =
        arms.iter().filter(|arm| has_token(&arm.pat, &variant.ident.to_string())).filter_map(|arm| {
            let body = arm.body.to_token_stream().to_string();
            let labels = [("Confirmation", "confirm"), ("Strict", "strict"), ("Notice", "notice")];
            labels.into_iter().find(|(severity, _)| body.contains(severity)).map(|(_, label)| label)
        });
    Vec::from_iter(outcomes).join(" or ")
}

fn row(variant: &Variant) -> Option<Vec<String>> {
    let name = string_in(&variant.attrs, "strum").unwrap_or_else(|| snake_case(&variant.ident.to_string()));
    let mut says = string_in(&variant.attrs, "error")?;
    let mut fields = Vec::new();
    for field in variant.fields.iter().filter(|field| !has(&field.attrs, "skip")) {
        // Those that hold a struct give its fields as their own.
        match field.ty.to_token_stream().to_string().as_str() {
            "Box < Warning >" => return None,
            "BadRows" => fields.push("count".to_owned()),
            "NotLoaded" => fields.push("what".to_owned()),
            "BreachReport" => {
                fields.extend(["law", "share", "date"].map(String::from));
                says = "which law the book breaks, and where".into();
            }
            _ => fields.push(field.ident.as_ref().unwrap().to_string()),
        }
    }
    Some(vec![in_code([name]), in_code(fields), says.replace("\n ", ":").replace("{0}", "{what}")])
}

/// The first string in the attribute of this name.
fn string_in(attributes: &[Attribute], name: &str) -> Option<String> {
    let attribute = attributes.iter().find(|attribute| attribute.path().is_ident(name))?;
    let mut tokens = attribute.meta.require_list().unwrap().tokens.clone().into_iter();
    tokens.find_map(|token| syn::parse2::<syn::LitStr>(token.into()).ok()).map(|text| text.value())
}

fn has(attributes: &[Attribute], word: &str) -> bool {
    attributes.iter().any(|attribute| attribute.to_token_stream().to_string().contains(&format!("({word})")))
}

fn snake_case(name: &str) -> String {
    Regex::new("([a-z])([A-Z])").unwrap().replace_all(name, "${1}_$2").to_lowercase()
}

fn failures() -> String {
    let names_in = |folder: &str, pattern: &str| {
        let pattern = Regex::new(pattern).unwrap();
        let mut names = Vec::new();
        for file in source::files().iter().filter(|file| file.path.starts_with(folder)) {
            names.extend(pattern.captures_iter(&file.text).map(|found| found[1].to_owned()));
        }
        names.sort();
        names.dedup();
        in_code(names)
    };
    let arm = r#"Self::.* => "([a-z_]+)","#;
    let rows = [
        ("The database", names_in("store/error.rs", arm)),
        ("Writing a result", names_in("ledger/error.rs", arm)),
        ("An HTTP request", names_in("web/", r#"new\(\s*(?:StatusCode::\w+|status),\s*"([a-z_]+)""#)),
        ("The library", names_in("library/", r#"Error::other\("([a-z_]+)""#)),
    ];
    table(&["Of", "Names"], rows.map(|(of, names)| vec![of.to_owned(), names]))
}
