//! Single values, as a page shows them.

use maud::{Markup, html};

use crate::domain::Timestamp;

pub fn label(name: &str) -> String {
    match name {
        "ldt" | "isin" => name.to_uppercase(),
        _ => name.replace("ex_date", "ex-date").replace('_', " "),
    }
}

/// With a full stop, and a capital unless it begins with a name such as a file's.
pub fn sentence(words: &str) -> String {
    let mut letters = words.chars();
    let is_word = words.split([' ', ',']).next().is_some_and(|first| first.chars().all(char::is_alphabetic));
    let capital: String = if is_word {
        letters.next().into_iter().flat_map(char::to_uppercase).collect()
    } else {
        String::new()
    };
    let stop = if words.ends_with(['.', '?']) { "" } else { "." };
    format!("{capital}{}{stop}", letters.as_str())
}

/// With a comma between each three digits of its whole part.
pub fn number(value: impl ToString) -> String {
    let text = value.to_string();
    let sign = usize::from(text.starts_with('-'));
    let end = sign + text[sign..].bytes().take_while(u8::is_ascii_digit).count();
    let mut grouped = text[..sign].to_owned();
    for (place, digit) in text[sign..end].char_indices() {
        if place > 0 && (end - sign - place) % 3 == 0 {
            grouped.push(',');
        }
        grouped.push(digit);
    }
    grouped + &text[end..]
}

pub fn time(time: Timestamp) -> Markup {
    html! { time datetime=(time.format("%FT%T%.3fZ")) { (time.format("%F %T UTC")) } }
}

pub fn badge(status: impl ToString) -> Markup {
    let status = status.to_string();
    html! { span class={ "badge " (status) } { (label(&status)) } }
}

/// The main facts of a page, side by side. One with no value is left out.
pub fn strip(facts: &[(&str, Option<Markup>)]) -> Markup {
    html! {
        dl.strip {
            @for (name, value) in facts {
                @if let Some(value) = value {
                    div { dt { (name) } dd { (value) } }
                }
            }
        }
    }
}

pub fn text(value: impl ToString) -> Option<Markup> {
    Some(html! { (value.to_string()) })
}

#[test]
fn thousands_are_parted_only_before_the_point() {
    let given = ["0", "999", "-999", "1000", "-1234567", "12345.678901", "0.97786885", ""];
    assert_eq!(
        given.map(number),
        ["0", "999", "-999", "1,000", "-1,234,567", "12,345.678901", "0.97786885", ""]
    );
}
