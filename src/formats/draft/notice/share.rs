//! The share's code, which a notice may give only inside its contract's: ADHQ is the future on ADH.

use regex::Regex;

use super::{claim::Claim, pattern::patterns};
use crate::formats::draft::Draft;

const CODE: &str = r"(?<code>[A-Z][A-Z\d]{4,5}|[A-Z](?: ?[A-Z\d]){2,3})\b\)?";
/// Capitals in brackets that are not the share.
const ABBREVIATIONS: [&str; 9] = ["JSE", "LDT", "CFD", "CFDS", "SSF", "SSFS", "PTY", "CSM", "IRV"];

patterns! {
    NAMED = r"(?:(?:`treatment of` [^()]{1,80}|(?:[A-Z][A-Za-z&]* ){0,4}`limited|ltd|plc|holdings|group`\.? ?)\(",
        r"|`share code|jse code`[ :]*)", CODE;
    CONTRACT = r"\b(?<code>[A-Z][A-Z\d]{2}Q)\b";
}

pub fn read(prose: &str, draft: &mut Draft) {
    let mut named = codes(&NAMED, prose);
    let contracts = codes(&CONTRACT, prose);
    // A longer code, such as DTCC beside DTC, is another contract on the same share.
    let known: Vec<_> = named.iter().chain(&contracts).map(|(code, _)| code.clone()).collect();
    named.retain(|(code, _)| !known.iter().any(|share| code != share && code.starts_with(share)));
    // A rights issue may name its new contract too, so one contract that fits is enough.
    if !contracts.iter().any(|(code, _)| named.iter().any(|(share, _)| share == code)) {
        named.extend(contracts);
    }
    let claims: Vec<_> = named.iter().map(|(code, words)| Claim::new([code], words)).collect();
    if let Some(share) = draft.require("share", &claims)
        && !prose.split(|letter: char| !letter.is_alphanumeric()).any(|word| word == share)
    {
        draft.notes.push(format!("The notice names only contracts; {share} is their code without the Q."));
    }
}

/// Each share that the pattern finds, with the words.
fn codes<'a>(pattern: &Regex, prose: &'a str) -> Vec<(String, &'a str)> {
    let found = pattern.captures_iter(prose).map(|at| (at["code"].replace(' ', ""), at.get_match().as_str()));
    let share = |code: &str| code.strip_suffix('Q').filter(|stem| stem.len() == 3).unwrap_or(code).to_owned();
    found
        .filter(|(code, _)| !ABBREVIATIONS.contains(&code.as_str()))
        .map(|(code, words)| (share(&code), words))
        .collect()
}
