//! The reference of commands.

use clap::{Arg, Command};
use strum::VariantArray;

use super::{NOTICE, assert_current, in_code, table};
use crate::{
    cli::{self, help},
    commands::{ALL, Definition, Field, Job, Remedy, Shape, Terminal},
};

const INTRODUCTION: &str = "\
A field has one name in the API and in the library. In the terminal it is typed as shown, and `exdate COMMAND --help`
says the same. The role is the least that the API and the console ask for. [Commands](../commands.md) has the
settings, and explains the answers.";

#[test]
fn is_current() {
    let root = cli::command();
    let mut page = format!("# Reference of commands\n\n{NOTICE}\n\n{INTRODUCTION}\n");
    for job in Job::VARIANTS {
        page += &format!("\n## {job}\n");
        for (name, command) in help::commands_of(&root, *job).into_iter().flat_map(help::leaves) {
            let forms: Vec<&Definition> = ALL.iter().filter(|form| is_named(form, &name)).collect();
            if forms.is_empty() {
                page += &of_terminal(&name, command);
            }
            page.extend(forms.into_iter().map(|form| of_definition(form, command)));
        }
    }
    assert_current("commands.md", &page);
}

fn is_named(form: &Definition, name: &str) -> bool {
    form.name().split(" --").next() == Some(name)
}

fn of_definition(form: &'static Definition, command: &Command) -> String {
    let usage = Remedy::blank(form).command_line().replacen("exdate ", "", 1);
    let route = format!("{} /api/v1{}", form.method, form.about.path);
    let or_member = if form.is_open_to_members() { ", or member" } else { "" };
    let mut section =
        format!("\n### `{usage}`\n\n{}. Role: {}{or_member}. `{route}`\n", form.summary, form.about.role);
    let mut rows: Vec<Vec<String>> = form
        .fields
        .iter()
        .map(|field| vec![in_code([field.name]), typed(form, field), meaning(field)])
        .collect();
    for arg in command.get_arguments().filter(|arg| is_terminals_own(form, arg)) {
        rows.push(vec![String::new(), spelling(arg), help_of(arg)]);
    }
    for spelling in form.terminal {
        if let Terminal::Switch { flag, help } = *spelling {
            rows.push(vec![String::new(), in_code([format!("--{flag}")]), help.into()]);
        }
    }
    if !rows.is_empty() {
        section += &format!("\n{}", table(&["Field", "In the terminal", "Meaning"], rows));
    }
    if let Some(lister) = form.lister() {
        section += &format!("\nColumns: {}.\n", in_code(lister.columns.iter().map(|column| column.name)));
    }
    let examples: String = form.about.examples.lines().map(|line| format!("    exdate {line}\n")).collect();
    format!("{section}\n{examples}")
}

fn is_terminals_own(form: &Definition, arg: &Arg) -> bool {
    let is_of = |form: &Definition| form.fields.iter().any(|field| arg.get_id() == &form.flag(field));
    let mut siblings =
        ALL.iter().filter(|other| other.name().split(" --").next() == form.name().split(" --").next());
    arg.get_action().takes_values() && !siblings.any(is_of)
}

fn typed(form: &Definition, field: &Field) -> String {
    match field.shape {
        _ if form.is_positional(field) => in_code([field.placeholder]),
        Shape::Choice(choices) if form.has_flag_for_each_choice(field) => {
            in_code(choices.iter().map(|choice| format!("--{choice}")))
        }
        _ => in_code([format!("--{} {}", form.flag(field), field.placeholder).trim_end()]),
    }
}

fn meaning(field: &Field) -> String {
    let mut meaning = field.help.to_owned();
    if let Shape::Choice(choices) = field.shape
        && choices.len() < 7
    {
        meaning += &format!(". One of {}", in_code(choices));
    }
    if field.is_required {
        meaning += ". Required";
    }
    if field.is_list {
        meaning += ". May be repeated";
    }
    meaning
}

fn of_terminal(name: &str, command: &Command) -> String {
    let about = command.get_about().unwrap();
    let mut section = format!("\n### `{name}`\n\n{about}. Only in the terminal.\n");
    let rows: Vec<Vec<String>> =
        command.get_arguments().map(|arg| vec![spelling(arg), help_of(arg)]).collect();
    if !rows.is_empty() {
        section += &format!("\n{}", table(&["In the terminal", "Meaning"], rows));
    }
    section
}

fn spelling(arg: &Arg) -> String {
    let flag = arg.get_long().map(|flag| format!("--{flag}"));
    let value =
        arg.get_value_names().filter(|_| arg.get_action().takes_values()).map(|names| names[0].to_string());
    in_code([flag.into_iter().chain(value).collect::<Vec<_>>().join(" ")])
}

fn help_of(arg: &Arg) -> String {
    arg.get_help().unwrap().to_string()
}
