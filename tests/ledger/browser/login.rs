//! Signing in at a real OpenID Connect provider, which runs on this machine.

use std::io::{BufRead, BufReader};
use std::net::TcpListener;
use std::process::{Child, Stdio};

use super::{Console, look::Inspector, user::User};
use crate::support::http::{RUNTIME, client};
use crate::support::{Ledger, Run, Server};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const LINK: &str = "Use your firm's login";

/// It ends when its input closes, however the test ends.
struct Provider {
    url: String,
    child: Child,
}

impl Provider {
    fn start(ledger: &Ledger) -> Self {
        let mut command = ledger.program(format!("{ROOT}/target/provider/bin/python"));
        command.args([&format!("{ROOT}/tests/provider/serve.py"), "ledger", "sesame"]);
        command.env("AUTHLIB_INSECURE_TRANSPORT", "1").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.stderr(Stdio::null()).spawn().expect("run `make provider`");
        let url = BufReader::new(child.stdout.take().unwrap()).lines().next().expect("it did not start");
        Self { url: url.unwrap(), child }
    }

    fn spoil(&self, fault: &str) {
        let answer =
            RUNTIME.block_on(async { client().put(format!("{}/fault/{fault}", self.url)).send().await });
        assert!(answer.unwrap().status().is_success());
    }

    fn stop(&mut self) {
        self.child.wait().unwrap();
    }
}

impl Drop for Provider {
    fn drop(&mut self) {
        self.stop();
    }
}

/// With a user of the member M1, whom the provider knows as `thandi`.
fn console(secret: &str) -> (Console, Provider) {
    let ledger = Ledger::sample();
    let provider = Provider::start(&ledger);
    let added = ledger
        .json(&format!("user add desk --role member --member M1 --subject thandi --issuer {}", provider.url));
    assert!(added["token"].is_null());
    (Console { server: serve(&ledger, &provider, secret), ledger }, provider)
}

/// Nothing listens at that proxy, which a provider with no TLS must not be asked through.
fn serve(ledger: &Ledger, provider: &Provider, secret: &str) -> Server {
    let flags = format!("--oidc-issuer {} --oidc-client-id ledger", provider.url);
    let proxy = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().to_string();
    let variables = [("EXDATE_OIDC_CLIENT_SECRET", secret), ("HTTP_PROXY", &proxy), ("NO_PROXY", "")];
    Server::with_variables(ledger, &flags, &variables)
}

fn sign_in(person: &User, subject: &str) {
    person.follow(LINK);
    person.fill("Authorize", &[("sub", subject)]);
    person.press("Authorize");
}

#[track_caller]
fn assert_signed_out(person: &User) {
    person.open("/lists/positions");
    assert!(person.can_follow(LINK));
}

#[test]
fn a_member_signs_in_with_its_firms_login_until_it_is_revoked() {
    let (console, provider) = console("sesame");
    let person = console.browser("thandi");
    let mut inspector = Inspector::new(&person, "login");
    person.open("/lists/positions?contract=ADHQ");
    inspector.inspect("sign-in");
    assert_eq!(inspector.faults, [""; 0]);
    sign_in(&person, "thandi");
    let rows = person.rows(&["member", "contract"]);
    assert!(!rows.is_empty() && rows.iter().all(|row| row == "M1,ADHQ"), "{rows:?}");

    console.ledger.ok("user revoke desk");
    assert_signed_out(&person);
    sign_in(&person, "thandi");
    person.sees("no current user has that login");

    // The same subject at another provider is another person.
    console.ledger.ok("user add other --role admin --subject thandi --issuer https://login.example.com");
    sign_in(&person, "thandi");
    person.sees("no current user has that login");
    console.ledger.ok(&format!("user add desk --role auditor --subject thandi --issuer {}", provider.url));
    sign_in(&person, "Thandi");
    person.sees("you are Thandi");
    sign_in(&person, "thandi");
    assert!(person.can_follow("Audit"));
}

#[test]
fn an_answer_that_proves_nothing_opens_no_session() {
    let (console, provider) = console("sesame");
    let person = console.browser("thandi");
    for (fault, logged) in [
        ("nonce", "Invalid nonce"),
        ("audience", "Invalid audiences"),
        ("issuer", "Invalid issuer"),
        ("expiry", "Expired"),
        ("signature", "Signature verification failed"),
        ("unsigned", "No signature"),
    ] {
        provider.spoil(fault);
        let earlier = console.server.log().len();
        sign_in(&person, "thandi");
        person.sees("does not prove who you are");
        let log = console.server.log().split_off(earlier);
        assert!(log.contains(logged), "{fault}: {log}");
        assert_signed_out(&person);
    }
    provider.spoil("state");
    sign_in(&person, "thandi");
    person.sees("was not begun in this browser");
    assert_signed_out(&person);

    provider.spoil("none");
    person.follow(LINK);
    person.press("Deny");
    person.sees("the provider did not sign you in");
    sign_in(&person, "thandi");
    person.sees("M1");
    assert!(!person.can_follow(LINK));
}

#[test]
fn a_provider_that_fails_leaves_tokens_working() {
    let (console, mut provider) = console("wrong secret");
    let person = console.browser("thandi");
    sign_in(&person, "thandi");
    person.sees("the login provider failed");
    let log = console.server.log();
    assert!(log.contains("invalid_client") && !log.contains("wrong secret"), "{log}");

    provider.stop();
    let console = Console { server: serve(&console.ledger, &provider, "sesame"), ..console };
    let person = console.browser("later");
    person.follow(LINK);
    person.sees("the login provider failed");
    person.sign_in(&console.token("aud", "auditor"));
    assert!(person.can_follow("Audit"));
}

#[test]
fn a_login_is_one_users_and_has_no_token() {
    let ledger = Ledger::empty();
    let wrong = |args: &str| ledger.run(args).exits(2).stderr;
    assert!(wrong("user add ann --role auditor --subject 7").contains("--issuer"));
    ledger.ok("user add ann --role auditor --subject 7 --issuer https://login.example.com");
    assert!(
        wrong("user add bob --role admin --subject 7 --issuer https://login.example.com").contains("of ann")
    );
    assert!(
        wrong("user add bob --role admin --subject 8 --issuer login.example.com").contains("is no address")
    );
    assert!(wrong("user rotate ann").contains("has no token"));
    assert_eq!(ledger.json("user list")[0]["subject"], "7");
    assert_eq!(ledger.sql().one::<i64>("SELECT count(*) FROM tokens"), 0);
}

#[test]
fn a_provider_must_be_set_up_whole() {
    let ledger = Ledger::empty();
    let serve = "serve --listen 127.0.0.1:0 --oidc-issuer";
    let said = |args: &str| ledger.run(&format!("{serve} {args}")).exits(2).stderr;
    assert!(said("https://login.example.com").contains("--oidc-client-id"));
    assert!(said("https://login.example.com --oidc-client-id ledger").contains("EXDATE_OIDC_CLIENT_SECRET"));
    let mut unencrypted =
        ledger.command(&format!("{serve} http://login.example.com --oidc-client-id ledger"));
    assert!(
        Run::of(unencrypted.env("EXDATE_OIDC_CLIENT_SECRET", "sesame"))
            .exits(2)
            .stderr
            .contains("no https address")
    );
    Server::start(&ledger).get("/sign-in/start").send().is(404);
}
