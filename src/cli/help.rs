//! The first page of help, and the manual page.

use std::io;

use clap::Command;
use clap_mangen::Man;
use strum::VariantArray;

use crate::commands::{ALL, Job};

const EXIT_STATUS: &str = "Exit status: 0 done or already done, 1 refused or a check failed, 2 wrong usage, 3 database unavailable, 4 done but its output could not be written.";

/// clap has one heading for all its commands, so the list is written here.
pub fn with_commands_by_job(root: Command) -> Command {
    let headings = *root.get_styles().get_header();
    let names = *root.get_styles().get_literal();
    let mut list = String::new();
    for job in Job::VARIANTS {
        list += &format!("{headings}{job}:{headings:#}\n");
        for command in commands_of(&root, *job) {
            let about = command.get_about().map(ToString::to_string).unwrap_or_default();
            list += &format!("  {names}{:15}{names:#} {about}\n", command.get_name());
        }
        list.push('\n');
    }
    let options = format!("{headings}Everywhere:{headings:#}\n{{options}}");
    root.help_template(format!("{{about}}\n\n{{usage-heading}} {{usage}}\n\n{list}{options}{{after-help}}"))
        .after_help(format!("Start with `exdate demo`. `exdate COMMAND --help` gives an example of each command.\n{EXIT_STATUS}"))
}

/// The defined ones in their order, and then the terminal's own.
pub fn commands_of(root: &Command, job: Job) -> Vec<&Command> {
    let first_form = |command: &Command| {
        ALL.iter().position(|form| form.name().split(' ').next() == Some(command.get_name()))
    };
    let job_of = |command: &Command| match first_form(command) {
        Some(place) => ALL[place].about.job,
        None if ["checkpoint", "export", "restore", "evidence", "check-statement"]
            .contains(&command.get_name()) =>
        {
            Job::Evidence
        }
        None => Job::Running,
    };
    let mut commands: Vec<&Command> =
        root.get_subcommands().filter(|command| job_of(command) == job).collect();
    commands.sort_by_key(|command| first_form(command).unwrap_or(usize::MAX));
    commands
}

/// The command itself, or if it only holds others, those. Each comes with its whole name.
pub fn leaves(command: &Command) -> Vec<(String, &Command)> {
    let name = command.get_name();
    if command.has_subcommands() {
        command.get_subcommands().map(|child| (format!("{name} {}", child.get_name()), child)).collect()
    } else {
        vec![(name.to_owned(), command)]
    }
}

/// One page, in roff, with a section for each command.
pub fn manual(root: Command) -> io::Result<String> {
    let mut page = Vec::new();
    let man = Man::new(root.clone().after_help(EXIT_STATUS));
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    man.render_synopsis_section(&mut page)?;
    man.render_options_section(&mut page)?;
    man.render_extra_section(&mut page)?;
    let mut page = String::from_utf8_lossy(&page).replace(".SH EXTRA", ".SH \"EXIT STATUS\"");
    for job in Job::VARIANTS {
        page += &format!(".SH \"{}\"\n", job.to_string().to_uppercase());
        for (name, command) in commands_of(&root, *job).into_iter().flat_map(leaves) {
            let man = Man::new(command.clone().disable_help_flag(true));
            let mut section = Vec::new();
            man.render_description_section(&mut section)?;
            man.render_options_section(&mut section)?;
            man.render_extra_section(&mut section)?;
            page += &format!(".SS \"exdate {name}\"\n");
            for line in String::from_utf8_lossy(&section).lines() {
                page += if line.starts_with(".SH") { ".PP" } else { line };
                page.push('\n');
            }
        }
    }
    Ok(page)
}
