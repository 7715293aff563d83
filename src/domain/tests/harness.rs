//! Given commands that succeed, when one more is decided, then it records, warns or is refused.
//!
//! Only this file calls a reader or a decision. A series is written as in a file: `Q,call,2011-06-15,1.80`.

use crate::{
    commands::{Diagnostic, Style},
    domain::{
        Actor, Date, DealKind, Digest,
        book::Book,
        correct::{
            effect::Effect,
            proposal::{ApproveProposal, RejectProposal, Submit},
        },
        decide::{
            Decision, Journal,
            announce::Announce,
            apply::{Apply, Intent},
            approve::ApproveRun,
            close::RecordClose,
            contracts::ImportContracts,
            deals::ImportDeals,
            expire::Expire,
            holiday::SetHoliday,
            nominate::Nominate,
            opening::ImportPositions,
            prices::{IfOther, ImportPrices},
            terminate::Terminate,
        },
        event::{
            Correction, Deal, Listing, Porting, Record, Request, Run, Seal,
            input::{File, Position, Quote},
        },
        parse_date,
        refusal::Refusal,
        terms::Submission,
    },
    formats::{Upload, rows, table::Options, terms},
    simulation::memory::{Memory, records},
};

pub use crate::simulation::command::value;

pub const TODAY: &str = "2020-01-15";
pub const LDT: &str = "2011-03-25";
pub const EX: &str = "2011-03-28";
pub const FUTURE: &str = "Q,future,2011-06-15,";
pub const CALL: &str = "Q,call,2011-06-15,1.80";
/// R is 44/45 at a close of 1.80.
pub const REDUCTION: &str = "kind = 'capital_reduction'; amount = '4c'";
/// The CSM is 4/3 at a close of 1.80.
pub const RIGHTS: &str = "kind = 'rights_issue'; held = 1; new = 1; price = '90c'";

pub enum Command<'a> {
    /// Rows of `code,share,size,parent`.
    Contracts(&'a str),
    /// A date, a series and its positions as `M/A 10, N/B -10`.
    Open(&'a str, &'a str, &'a str),
    /// The same, with any imbalance booked to `REST/ALL`.
    OpenAgainst(&'a str, &'a str, &'a str),
    /// An id, a date, a series and what `M/A` buys from `N/B`; a negative quantity is a sale.
    Trade(&'a str, &'a str, &'a str, i64),
    /// An id, an ex-date and the other terms of an action on AMA, with `;` between keys.
    Announce(&'a str, &'a str, &'a str),
    Terms(&'a str),
    /// A row of `share,date,price`.
    Close(&'a str),
    ConfirmClose(&'a str),
    /// With a reason, which lets it replace the recorded close.
    ReplaceClose(&'a str),
    /// Rows of `series,price`, for LDT.
    Prices(&'a str),
    Holiday(&'a str, bool),
    /// For the action A: a date, and the account that the member M chooses.
    Nominate(&'a str, Option<&'a str>),
    Preview(&'a str),
    Apply(&'a str),
    Confirm(&'a str),
    Reverse(&'a str),
    Expire(&'a str),
    /// A code, a date and the quiet days.
    Terminate(&'a str, &'a str, u16),
    TerminateDue(&'a str),
    /// Rows as for [`deals`].
    Deals(DealKind, &'a str),
    /// From whom, to whom, and the date.
    Port(&'a str, &'a str, &'a str),
    /// Fills in a correction that changes nothing.
    Correct(&'a dyn Fn(&mut Correction)),
    Seal(&'a str, Option<&'a str>),
    FourEyes(bool),
    Approve(&'a str),
    /// The last proposal, perhaps with a digest.
    ApproveLast(Option<Digest>),
    RejectLast,
    /// By someone other than the usual `tester`.
    By(&'a str, &'a Command<'a>),
}

pub fn date(text: &str) -> Date {
    parse_date(text).unwrap()
}

fn upload(text: String) -> Upload {
    Upload::new("test", text)
}

fn record_close(row: &str) -> RecordClose {
    let text = upload(format!("share,date,price\n{row}"));
    let (_, quote) = rows::closes(&text, &Options::default()).unwrap().file.rows.remove(0);
    let Quote::Read(close) = quote else { panic!("{quote:?}") };
    RecordClose { close, confirm: false, reason: None }
}

/// Rows of `id,date,series,quantity,M/A,N/B`, in which the quantity passes from M/A to N/B.
pub fn deals(kind: DealKind, lines: &str) -> File<Deal> {
    let (sides, price) = match kind {
        DealKind::Trade => (["seller", "buyer"], [",price", ",1.00"]),
        DealKind::Transfer => (["from", "to"], ["", ""]),
        DealKind::Exercise => (["long", "short"], ["", ""]),
    };
    let [from, to] = sides.map(|side| format!("{side}_member,{side}_account"));
    let mut text = format!("{kind}_id,date,contract,kind,expiry,strike,quantity,{from},{to}{}", price[0]);
    text.extend(lines.lines().map(|line| format!("\n{}{}", line.replace('/', ","), price[1])));
    let file = rows::deals(&upload(text), &Options::default(), kind, None).unwrap().file;
    assert_eq!(file.bad, Default::default());
    File { provenance: None, ..file }
}

/// An action on AMA, with `;` between the other keys of its terms.
pub fn submission(id: &str, ex_date: &str, rest: &str) -> Result<Submission, Refusal> {
    let text = format!("id = '{id}'; share = 'AMA'; ex_date = {ex_date}; {rest}");
    terms::read(&upload(text.replace("; ", "\n")), &Default::default())
}

pub struct Given {
    pub memory: Memory,
}

/// A ledger with the contract Q on the share AMA, after these commands.
pub fn given(commands: &[Command]) -> Given {
    Given { memory: Memory::new(date(TODAY)) }.and(&[Command::Contracts("Q,AMA,100,")]).and(commands)
}

/// The action A is announced and has its close of 1.80, and M/A is long 45 futures against N/B.
pub fn announced(terms: &str) -> Given {
    given(&[
        Command::Open("2011-03-01", FUTURE, "M/A 45, N/B -45"),
        Command::Announce("A", EX, terms),
        Command::Close("AMA,2011-03-25,1.80"),
    ])
}

impl Given {
    pub fn book(&self) -> &Book {
        &self.memory.book
    }

    #[track_caller]
    pub fn and(mut self, commands: &[Command]) -> Self {
        for command in commands {
            let (journal, _) = self.decide(&value("tester"), command).unwrap();
            self.memory.save(&journal);
        }
        self
    }

    pub fn when(&self, command: Command) -> Then {
        Then(self.decide(&value("tester"), &command))
    }

    fn decide(&self, actor: &Actor, command: &Command) -> Result<(Journal, Effect), Refusal> {
        use Command as C;
        let plain = &Options::default();
        let end = |code: Option<&str>, day, quiet_days| Terminate {
            code: code.map(value),
            date: date(day),
            quiet_days,
            reason: None,
            confirm: false,
        };
        let submit = |request| {
            let (requested, journal) =
                self.memory.decide(actor, &Submit { request, confirm: false, is_dry_run: false })?;
            Ok((journal, requested.effect))
        };
        let last = || self.memory.proposals.last().unwrap().clone();
        match *command {
            C::Contracts(lines) => {
                self.run(actor, ImportContracts { file: contracts(lines), confirm: false })
            }
            C::Open(day, series, held) | C::OpenAgainst(day, series, held) => {
                let against = matches!(command, C::OpenAgainst(..)).then(|| value("REST/ALL"));
                self.run(
                    actor,
                    ImportPositions {
                        file: positions(series, held),
                        date: date(day),
                        against,
                        confirm: false,
                    },
                )
            }
            C::Trade(id, day, series, bought) => {
                let sides = if bought > 0 { "N/B,M/A" } else { "M/A,N/B" };
                self.decide(
                    actor,
                    &C::Deals(DealKind::Trade, &format!("{id},{day},{series},{},{sides}", bought.abs())),
                )
            }
            C::Deals(kind, lines) => {
                self.run(actor, ImportDeals { file: deals(kind, lines), confirm: false })
            }
            C::Announce(id, day, rest) => {
                self.run(actor, Announce { submission: submission(id, day, rest)?, confirm: false })
            }
            C::Terms(text) => {
                let submission = terms::read(&upload(text.into()), &Default::default())?;
                self.run(actor, Announce { submission, confirm: false })
            }
            C::Close(row) => self.run(actor, record_close(row)),
            C::ConfirmClose(row) => self.run(actor, RecordClose { confirm: true, ..record_close(row) }),
            C::ReplaceClose(row) => {
                self.run(actor, RecordClose { reason: Some(value("keyed wrongly")), ..record_close(row) })
            }
            C::Prices(lines) => {
                let rows: String = lines.lines().map(|line| format!("\n{LDT},{line}")).collect();
                let file =
                    rows::prices(&upload(format!("date,contract,kind,expiry,strike,price{rows}")), plain)?
                        .file;
                self.run(
                    actor,
                    ImportPrices { file, confirm: true, skip_unknown: false, if_other: IfOther::Refuse },
                )
            }
            C::Holiday(day, is_holiday) => self.run(actor, SetHoliday { date: date(day), is_holiday }),
            C::Nominate(day, account) => {
                let action = value("A");
                let member = value("M");
                let principal = account.map(value);
                self.run(actor, Nominate { action, member, principal, date: date(day) })
            }
            C::Preview(id) => {
                self.run(actor, Apply { action: value(id), intent: Intent::Preview { close: None } })
            }
            C::Apply(id) | C::Confirm(id) => {
                let intent = Intent::Apply { confirm: matches!(command, C::Confirm(_)), seen: None };
                self.run(actor, Apply { action: value(id), intent })
            }
            C::Reverse(id) => submit(Request::Reverse { action: value(id), reason: value("too soon") }),
            C::Expire(day) => self.run(
                actor,
                Expire { date: date(day), confirm: false, in_the_money: None, instructions: None },
            ),
            C::Terminate(code, day, quiet_days) => self.run(actor, end(Some(code), day, quiet_days)),
            C::TerminateDue(day) => self.run(actor, end(None, day, 0)),
            C::Port(from, to, day) => submit(Request::Port(Porting {
                from: value(from),
                to: value(to),
                date: date(day),
                reason: value("moved"),
            })),
            C::Correct(fill) => {
                let mut correction = Correction::new(value("mistake"));
                fill(&mut correction);
                submit(Request::Correct(Box::new(correction)))
            }
            C::Seal(day, reason) => {
                submit(Request::Seal(Seal { date: date(day), reason: reason.map(value) }))
            }
            C::FourEyes(on) => submit(Request::FourEyes(on)),
            C::Approve(id) => self.run(actor, ApproveRun { action: value(id), seen: None }),
            C::ApproveLast(seen) => self.run(actor, ApproveProposal { proposed: last(), seen }),
            C::RejectLast => self.run(actor, RejectProposal { proposed: last(), reason: value("not so") }),
            C::By(actor, command) => self.decide(&value(actor), command),
        }
    }

    fn run(&self, actor: &Actor, decision: impl Decision) -> Result<(Journal, Effect), Refusal> {
        Ok((self.memory.decide(actor, &decision)?.1, Effect::default()))
    }
}

/// Rows of `code,share,size,parent`.
pub fn contracts(lines: &str) -> File<Listing> {
    let parsed = rows::contracts(&upload(format!("code,share,size,parent\n{lines}")), &Options::default());
    File { provenance: None, ..parsed.unwrap().file }
}

/// One series' positions, written as `M/A 10, N/B -10`.
pub fn positions(series: &str, held: &str) -> File<Position> {
    let mut text = "contract,kind,expiry,strike,member,account,quantity".to_owned();
    text.extend(held.split(", ").map(|row| format!("\n{series},{}", row.replace(['/', ' '], ","))));
    File { provenance: None, ..rows::positions(&upload(text), &Options::default(), None).unwrap().file }
}

/// What one command came to.
pub struct Then(Result<(Journal, Effect), Refusal>);

impl Then {
    #[track_caller]
    pub fn journal(&self) -> &Journal {
        &self.0.as_ref().unwrap().0
    }

    #[track_caller]
    pub fn events(&self) -> Vec<Record> {
        records(self.journal())
    }

    /// Of a command that four eyes can turn into a proposal.
    #[track_caller]
    pub fn effect(&self) -> &Effect {
        &self.0.as_ref().unwrap().1
    }

    #[track_caller]
    pub fn run(&self) -> &Run {
        &self.journal().book.loaded_runs().pop().unwrap().run
    }

    /// Gives what the terminal would say. A file is judged by its first bad row.
    #[track_caller]
    pub fn is_refused(&self, name: &str) -> String {
        let refusal = match self.0.as_ref().map(|(journal, _)| &journal.records).unwrap_err() {
            Refusal::BadRows { rows, .. } => &rows.listed[0].1,
            refusal => refusal,
        };
        assert_eq!(refusal.name(), name, "{refusal}");
        let diagnostic = Diagnostic::of_refusal(refusal, None);
        assert!(!diagnostic.words(Style::Plain).contains("--"), "{refusal} names a flag");
        diagnostic.words(Style::Terminal)
    }

    #[track_caller]
    pub fn records(&self, names: &[&str]) -> &Self {
        let name = |record: &Record| record.event.name();
        assert_eq!(self.events().iter().map(name).collect::<Vec<_>>(), names);
        self
    }

    /// There is one warning for each of these phrases, in order, and no other.
    #[track_caller]
    pub fn warns(&self, phrases: &[&str]) -> &Self {
        let said = |warning| Diagnostic::of_warning(warning).words(Style::Terminal);
        let warnings: Vec<String> = self.journal().warnings.iter().map(said).collect();
        let agree = warnings.iter().zip(phrases).all(|(warning, phrase)| warning.contains(phrase));
        assert!(agree && warnings.len() == phrases.len(), "{warnings:?} against {phrases:?}");
        self
    }

    /// The positions in a series, named as it is displayed, once everything has taken effect.
    #[track_caller]
    pub fn holds(&self, series: &str, expected: &str) -> &Self {
        let book = &self.journal().book;
        let named = book.loaded_movements().filter(|(other, _)| other.to_string() == series);
        let held = named.flat_map(|(series, _)| book.positions(series, Date::MAX).unwrap());
        let held: Vec<String> = held.map(|(holder, quantity)| format!("{holder} {quantity}")).collect();
        assert_eq!(held.join(", "), expected, "in {series}");
        self
    }
}
