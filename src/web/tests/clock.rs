//! What happens as time passes.

use std::{
    io::{Read, Write},
    net::TcpStream,
    sync::atomic::{AtomicU64, Ordering::SeqCst},
    time::{Duration, Instant},
};

use super::Served;
use crate::{domain::Role, web::Clock};

const MULTIPART: &str = "multipart/form-data; boundary=cut";

fn multipart(fields: &[(&str, &str)]) -> String {
    let part = |(name, value): &(&str, &str)| {
        format!("--cut\r\nContent-Disposition: form-data; name=\"{name}\"\r\n\r\n{value}\r\n")
    };
    format!("{}--cut--\r\n", fields.iter().map(part).collect::<String>())
}

#[test]
fn a_session_ends_after_eight_hours_and_its_form_waits_for_the_next() {
    static MINUTES: AtomicU64 = AtomicU64::new(0);
    let now = || Instant::now() + Duration::from_mins(MINUTES.load(SeqCst));
    let served = Served::start(Clock { now, ..Clock::default() });
    let token = served.token(Role::Operator);
    let (cookie, csrf) = served.session(&token);
    let get = |cookie: &str, path: &str| served.request("GET", path).header("Cookie", cookie).send();

    MINUTES.store(7 * 60, SeqCst);
    get(&cookie, "/book").is(200);
    MINUTES.store(8 * 60, SeqCst);
    assert_eq!(get(&cookie, "/book").is(303).header("location"), "/sign-in?next=%2Fbook");

    let form = multipart(&[("csrf", &csrf), ("form", "1"), ("date", "2029-05-16")]);
    let sent =
        served.request("POST", "/commands/holidays").header("Cookie", &cookie).body(MULTIPART, form).send();
    let held = sent.is(303).header("location").replace("/sign-in?next=", "").replace("%2F", "/");
    let (cookie, _) = served.session(&token);
    let own = get(&cookie, &held).is(303).header("location").to_owned();
    let page = get(&cookie, &own).is(200).body;
    assert!(page.contains("was not sent") && page.contains(r#"value="2029-05-16""#), "{page}");
    assert!(!get(&cookie, "/audit").body.contains("holiday"));

    MINUTES.store(9 * 60, SeqCst);
    assert!(get(&cookie, &own).is(404).body.contains("no longer kept"));
}

#[test]
fn a_body_that_never_ends_is_given_up() {
    let soon = Duration::from_millis(50);
    let served = Served::start(Clock { body_time: soon, stranger_time: soon, ..Clock::default() });
    let bearer = format!("Authorization: Bearer {}\r\n", served.token(Role::Operator));
    for (path, credentials, status) in [
        ("/sign-in", "", "408"),
        ("/api/v1/import/trades", &bearer, "408"),
        ("/commands/holidays", "", "303"),
    ] {
        let mut line = TcpStream::connect(served.address).unwrap();
        let kind = if status == "303" { MULTIPART } else { "text/csv" };
        let head = format!(
            "POST {path} HTTP/1.1\r\nHost: test\r\nConnection: close\r\n{credentials}Content-Type: {kind}\r\nContent-Length: 99\r\n"
        );
        write!(line, "{head}\r\n--cut").unwrap();
        let mut answer = String::new();
        line.read_to_string(&mut answer).unwrap();
        assert!(answer.starts_with(&format!("HTTP/1.1 {status}")), "{path}: {answer}");
        assert_eq!(answer.contains("\"body_too_slow\""), status == "408", "{answer}");
    }
}
