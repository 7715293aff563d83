//! From the definitions to clap's commands, and from what was typed back to a definition and its input.

use std::path::PathBuf;

use clap::{
    Arg, ArgAction, ArgGroup, ArgMatches, Command, ValueHint, builder::PossibleValuesParser,
    error::ErrorKind, value_parser,
};

use crate::commands::{ALL, Definition, Field, Given, Input, Remedy, Shape, Terminal, Word};

/// The commands that only hold others.
const PARENTS: [(&str, &str); 3] = [
    ("import", "Take a file in, whole or not at all"),
    ("policy", "Set the ledger's policy"),
    ("user", "Manage the users of the console and the API"),
];

/// A command as it was typed.
pub struct Typed<'a> {
    /// The first that fits. Two do only where one takes an action and the other a proposal.
    pub form: &'static Definition,
    pub matches: &'a ArgMatches,
}

pub fn with_definitions(mut root: Command) -> Command {
    for (parent, about) in PARENTS {
        root = root.subcommand(
            Command::new(parent).about(about).subcommand_required(true).arg_required_else_help(true),
        );
    }
    let mut names: Vec<Vec<&str>> = Vec::new();
    for name in ALL.iter().map(|definition| name_of(definition)) {
        if !names.contains(&name) {
            names.push(name);
        }
    }
    for name in names {
        let command = of_forms(&forms_of(&name));
        root = match name[..] {
            [parent, _] => root.mut_subcommand(parent, |parent| adopt(parent, command)),
            _ => root.subcommand(command),
        };
    }
    root.mut_subcommand("import", share_common_flags)
        .mut_subcommand("statement", |statement| {
            statement.arg(path("output", "Write it to this file, as .xlsx, .csv or .json by its ending"))
        })
        .mut_subcommand("roll-forward", |list| {
            list.arg(path("output", "Write it to this .xlsx file, with totals by member"))
        })
        .mut_subcommand("notice", |notice| {
            notice.arg(path("output", "Write it to this .html file, to print or to post"))
        })
        .mut_subcommand("publish", |publish| {
            let folder = path("output", "Write the files to this folder; by default ACTION-statements")
                .value_name("DIR");
            <super::backup::KeyFile as clap::Args>::augment_args(publish.arg(folder))
        })
        .mut_subcommand("verify", |verify| {
            let evidence =
                path("evidence", "Check one action's evidence and work its run out again, with no database");
            verify
                .arg(path("file", "Check this export, with no database"))
                .arg(evidence.conflicts_with_all(["checkpoint", "since"]))
        })
}

fn name_of(definition: &Definition) -> Vec<&'static str> {
    definition
        .words()
        .filter_map(|word| if let Word::Name(name) = word { Some(name) } else { None })
        .collect()
}

fn forms_of(name: &[&str]) -> Vec<&'static Definition> {
    ALL.iter().filter(|definition| name_of(definition) == name).collect()
}

fn adopt(parent: Command, child: Command) -> Command {
    let examples = parent.get_after_help().or(child.get_after_help()).cloned().unwrap_or_default();
    parent.after_help(examples).subcommand(child)
}

/// A flag that every subcommand has may also stand before the subcommand's name.
fn share_common_flags(parent: Command) -> Command {
    let all_have = |arg: &&Arg| {
        parent
            .get_subcommands()
            .all(|child| child.get_arguments().any(|other| other.get_id() == arg.get_id()))
    };
    let first = parent.get_subcommands().take(1).flat_map(Command::get_arguments);
    let common: Vec<Arg> = first
        .filter(|arg| !arg.is_positional())
        .filter(all_have)
        .map(|arg| arg.clone().global(true))
        .collect();
    parent.args(common)
}

fn path(flag: &'static str, help: &'static str) -> Arg {
    Arg::new(flag).long(flag).help(help).value_name("FILE").value_parser(value_parser!(PathBuf))
}

/// One command that takes the arguments of all its forms.
fn of_forms(forms: &[&'static Definition]) -> Command {
    let summaries: Vec<&str> = forms.iter().map(|form| form.summary).collect();
    let usages: Vec<String> =
        forms.iter().map(|form| Remedy::blank(form).command_line() + " [OPTIONS]").collect();
    let examples: String = forms
        .iter()
        .flat_map(|form| form.about.examples.lines())
        .map(|line| format!("\n  exdate {line}"))
        .collect();
    let mut command = Command::new(name_of(forms[0]).pop().unwrap_or_default())
        .about(summaries[0])
        .long_about(summaries.join(".\nOr: "))
        .override_usage(usages.join("\n       "))
        .after_help(format!("Examples:{examples}"));
    for form in forms {
        for arg in arguments(form) {
            let id = arg.get_id().as_str();
            let is_required = forms.iter().all(|form| required(form).any(|required| required == id));
            if command.get_arguments().all(|known| known.get_id() != id) {
                command = command.arg(arg.required(is_required));
            }
        }
    }
    for rule in forms.iter().flat_map(|form| form.terminal) {
        command = match *rule {
            Terminal::Needs(one, other) => command.mut_arg(one, |arg| arg.requires(other)),
            Terminal::NeedsOneOf(one, others)
                if command.get_groups().all(|group| group.get_id() != "needed") =>
            {
                command
                    .group(ArgGroup::new("needed").args(others).multiple(true))
                    .mut_arg(one, |arg| arg.requires("needed"))
            }
            Terminal::Excludes(one, other) => command.mut_arg(one, |arg| arg.conflicts_with(other)),
            Terminal::AtLeastOneOf(ids) if forms.len() == 1 => {
                command.group(ArgGroup::new("one").args(ids).multiple(true).required(true))
            }
            _ => command,
        };
    }
    command
}

fn arguments(form: &Definition) -> Vec<Arg> {
    let switch = |flag: &'static str, help: &'static str| {
        Arg::new(flag).long(flag).help(help).action(ArgAction::SetTrue)
    };
    let mut args = Vec::new();
    for word in form.words() {
        if let Word::Flag(flag) = word {
            args.push(switch(flag, form.summary));
        }
    }
    for field in &form.fields {
        match field.shape {
            Shape::Choice(choices) if form.has_flag_for_each_choice(field) => {
                for choice in choices {
                    args.push(
                        switch(choice, field.help)
                            .conflicts_with_all(choices.iter().filter(|other| *other != choice)),
                    );
                }
            }
            _ => args.push(argument(form, field)),
        }
    }
    for spelling in form.terminal {
        if let Terminal::Switch { flag, help } = *spelling {
            args.push(switch(flag, help));
        }
    }
    args
}

fn argument(form: &Definition, field: &Field) -> Arg {
    let mut arg = Arg::new(form.flag(field)).help(field.help);
    arg =
        if form.is_positional(field) { arg.allow_negative_numbers(true) } else { arg.long(form.flag(field)) };
    if field.shape == Shape::Flag {
        return arg.action(ArgAction::SetTrue);
    }
    arg = arg.value_name(field.placeholder).action(if field.is_list {
        ArgAction::Append
    } else {
        ArgAction::Set
    });
    for spelling in form.terminal {
        if let Terminal::Variable { field: name, variable } = *spelling
            && name == field.name
        {
            arg = arg.env(variable);
        }
    }
    match field.shape {
        Shape::File | Shape::Terms => {
            arg.value_parser(value_parser!(PathBuf)).value_hint(ValueHint::FilePath)
        }
        Shape::Choice(choices) => arg
            .value_parser(PossibleValuesParser::new(choices))
            .ignore_case(true)
            .hide_possible_values(choices.len() > 6),
        _ => arg,
    }
}

/// The ids of the arguments that a form cannot do without.
fn required(form: &Definition) -> impl Iterator<Item = String> {
    let flags = form
        .words()
        .filter_map(|word| if let Word::Flag(flag) = word { Some(flag.to_owned()) } else { None });
    flags.chain(form.missing(&[]).map(|field| form.flag(field)))
}

/// Exits as clap does if the arguments fit no form. `root` gives the usage for that.
pub fn read(mut matches: &ArgMatches, root: fn() -> Command) -> Typed<'_> {
    let mut name = Vec::new();
    while let Some((word, inner)) = matches.subcommand() {
        name.push(word);
        matches = inner;
    }
    let mut forms = forms_of(&name);
    let all: Vec<Arg> = forms.iter().flat_map(|form| arguments(form)).collect();
    let given: Vec<&str> =
        all.iter().map(|arg| arg.get_id().as_str()).filter(|id| is_given(matches, id)).collect();
    forms.retain(|form| fits(form, &given));
    if forms.is_empty() {
        let mut command =
            name.iter().fold(root(), |parent, word| parent.find_subcommand(word).cloned().unwrap_or(parent));
        let fault = format!(
            "`exdate {}` must be told what to act on, in one of these ways and with only its options",
            name.join(" ")
        );
        command.error(ErrorKind::MissingRequiredArgument, fault).exit();
    }
    Typed { form: forms[0], matches }
}

fn is_given(matches: &ArgMatches, id: &str) -> bool {
    matches.value_source(id).is_some_and(|source| source != clap::parser::ValueSource::DefaultValue)
}

fn fits(form: &Definition, given: &[&str]) -> bool {
    let own = arguments(form);
    let has_enough = |rule: &Terminal| match rule {
        Terminal::AtLeastOneOf(ids) => ids.iter().any(|id| given.contains(id)),
        _ => true,
    };
    given.iter().all(|id| own.iter().any(|arg| arg.get_id() == id))
        && required(form).all(|id| given.contains(&id.as_str()))
        && form.terminal.iter().all(has_enough)
}

pub fn input(form: &Definition, matches: &ArgMatches) -> Input {
    let mut input = Input::default();
    for field in &form.fields {
        let id = form.flag(field);
        match field.shape {
            Shape::Choice(choices) if form.has_flag_for_each_choice(field) => {
                if let Some(choice) = choices.iter().find(|choice| matches.get_flag(choice)) {
                    input.set(field.name, *choice);
                }
            }
            _ if !is_given(matches, &id) => {}
            Shape::Flag => input.set(field.name, true),
            Shape::File | Shape::Terms => {
                for path in matches.get_many::<PathBuf>(&id).unwrap_or_default() {
                    input.add(field.name, Given::Path(path.clone()));
                }
            }
            _ => {
                let values: Vec<String> = matches.get_many(&id).unwrap_or_default().cloned().collect();
                // As an array, so that a comma in a value is not taken to part two.
                if field.is_list {
                    input.set(field.name, values)
                } else {
                    input.set(field.name, values.concat())
                }
            }
        }
    }
    input
}
