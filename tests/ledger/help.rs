//! Help, completions and the manual page.

use std::process::Command;

use insta::assert_snapshot;

use crate::support::{Ledger, Run};

/// Every command by its whole name, such as `import trades`, with its help.
fn commands(ledger: &Ledger) -> Vec<(String, String)> {
    let mut pending = listed(&ledger.ok("--help"));
    let mut found = Vec::new();
    while let Some(command) = pending.pop() {
        let help = ledger.ok(&format!("{command} --help"));
        let children = help.split_once("\nCommands:").map_or(Vec::new(), |(_, list)| listed(list));
        pending.extend(children.iter().map(|child| format!("{command} {child}")));
        found.push((command, help));
    }
    found
}

/// The names in a list of commands, which ends where the flags begin.
fn listed(help: &str) -> Vec<String> {
    let list = help.lines().take_while(|line| !["Options:", "Everywhere:"].contains(line));
    let names = list.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    names.filter(|name| !["", "help"].contains(name)).map(String::from).collect()
}

#[test]
fn the_first_page_groups_the_commands_by_job() {
    assert_snapshot!("help", Ledger::empty().ok("-h"));
}

#[test]
fn every_command_has_an_example_and_a_section_in_the_manual() {
    let ledger = Ledger::empty();
    let manual = ledger.ok("man");
    let commands = commands(&ledger);
    assert!(commands.iter().any(|(command, _)| command == "import trades"));
    for (command, help) in commands {
        let examples = help.split_once("\nExample").map_or("", |(_, examples)| examples);
        assert!(examples.contains(&format!("exdate {command}")), "{command} has no example");
        assert!(manual.contains(&format!(".SS \"exdate {command}")), "{command} is not in the manual");
    }
}

#[test]
fn bash_completes_commands_and_flags() {
    let ledger = Ledger::empty();
    ledger.file("exdate.bash", &ledger.ok("completions bash"));
    let complete = |before: &str, word: &str| {
        let script = format!(
            "source exdate.bash; COMP_WORDS=(exdate {before} {word}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
             _exdate exdate {word} exdate; echo ${{COMPREPLY[@]}}"
        );
        Run::of(Command::new("bash").args(["-c", &script]).current_dir(&ledger.folder)).exits(0).stdout
    };
    assert_eq!(complete("", "termi"), "terminate\n");
    assert_eq!(complete("terminate", "--qu"), "--quiet-days\n");
    assert_eq!(complete("import trades", "--dry"), "--dry-run\n");
}

/// The file has a line for each command of release 1, with every flag that its help showed.
#[test]
fn every_flag_of_release_1_is_still_there() {
    let ledger = Ledger::empty();
    for line in include_str!("../frozen/release-1-flags.txt").lines() {
        let (command, flags) = line.split_once(':').unwrap();
        let help = ledger.ok(&format!("{command} --help"));
        for flag in flags.split_whitespace() {
            assert!(help.split_whitespace().any(|word| word == flag), "{command} has lost {flag}");
        }
    }
}

#[test]
fn a_flag_may_stand_wherever_release_1_took_it() {
    let ledger = Ledger::sample();
    let head = ledger.head();
    ledger.ok("import --dry-run trades trades.csv");
    ledger.ok("--format json import trades --dry-run trades.csv --actor other");
    ledger.ok("correct --reason missed --dry-run --carry F4237");
    assert_eq!(ledger.head(), head);
    assert_eq!(ledger.json("events --by nobody"), ledger.json("events --actor nobody"));
}

#[test]
fn a_proposal_is_previewed_even_with_a_close() {
    let ledger = Ledger::sample();
    ledger.ok("policy four-eyes on");
    let id = ledger.json("withdraw F4237 --reason off")["proposal"].as_str().unwrap().to_owned();
    assert!(ledger.run(&format!("preview {id} --close 1")).exits(0).stderr.contains("--close is not used"));
}

#[test]
fn a_bad_value_is_named_as_it_was_typed() {
    assert!(Ledger::empty().run("events --by ''").exits(2).stderr.contains("--by: "));
}
