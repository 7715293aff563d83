//! The definitions, a file for each job.

pub mod actions;
mod corrections;
mod day;
pub mod effect;
pub mod evidence;
mod finding;
mod four_eyes;
pub mod history;
mod imports;
pub mod lists;
mod market;
mod money;
pub mod movements;
mod night;
mod nominations;
pub mod notice;
mod publish;
mod records;
pub mod reports;
pub mod run_evidence;
pub mod runs;
pub mod scope;
pub mod status;
pub mod tables;
mod terminate;
mod trail;
mod users;

use super::definition::Definition;

pub fn definitions() -> Vec<Definition> {
    vec![
        Definition::read::<status::Status>(),
        Definition::write::<night::Night>(),
        Definition::write::<imports::ImportContracts>(),
        Definition::write::<imports::ImportPositions>(),
        Definition::write::<imports::ImportTrades>(),
        Definition::write::<imports::ImportTransfers>(),
        Definition::write::<imports::ImportExercises>(),
        Definition::write::<imports::ImportCloses>(),
        Definition::write::<imports::ImportPrices>(),
        Definition::write::<imports::ImportAccounts>(),
        Definition::write::<market::ImportHolidays>(),
        Definition::write::<day::Close>(),
        Definition::write::<day::Seal>(),
        Definition::write::<day::Port>(),
        Definition::write::<day::Expire>(),
        Definition::write::<terminate::Terminate>(),
        Definition::write::<terminate::TerminateDue>(),
        Definition::write::<day::Holiday>(),
        Definition::write::<day::MoveExpiry>(),
        Definition::read::<actions::Draft>(),
        Definition::write::<actions::Announce>(),
        Definition::write::<actions::Amend>(),
        Definition::write::<actions::Postpone>(),
        Definition::write::<nominations::Nominate>(),
        Definition::write::<nominations::ImportNominations>(),
        Definition::read::<runs::Preview>(),
        Definition::read::<notice::Notice>(),
        Definition::write::<runs::Apply>(),
        Definition::write::<runs::ApplyDue>(),
        Definition::write::<publish::Publish>(),
        Definition::write::<nominations::HandBack>(),
        Definition::write::<corrections::Withdraw>(),
        Definition::write::<corrections::Reverse>(),
        Definition::write::<corrections::CorrectAction>(),
        Definition::write::<corrections::CorrectBook>(),
        Definition::write::<four_eyes::Policy>(),
        Definition::write::<four_eyes::StrictPolicy>(),
        Definition::write::<market::MarketPolicy>(),
        Definition::write::<notice::LetterheadPolicy>(),
        Definition::write::<four_eyes::Approve>(),
        Definition::list::<four_eyes::Proposals>(),
        Definition::list::<trail::Approvals>(),
        Definition::read::<four_eyes::PreviewProposal>(),
        Definition::write::<four_eyes::ApproveProposal>(),
        Definition::write::<four_eyes::Reject>(),
        Definition::list::<finding::Search>(),
        Definition::list::<finding::Calendar>(),
        Definition::list::<lists::Actions>(),
        Definition::list::<actions::Versions>(),
        Definition::list::<nominations::Nominations>(),
        Definition::list::<nominations::Owed>(),
        Definition::list::<lists::Contracts>(),
        Definition::list::<lists::SeriesList>(),
        Definition::list::<lists::Positions>(),
        Definition::list::<lists::Trades>(),
        Definition::list::<movements::History>(),
        Definition::list::<movements::RollForward>(),
        Definition::list::<records::Accounts>(),
        Definition::list::<history::Lineage>(),
        Definition::list::<history::Explain>(),
        Definition::list::<trail::Closes>(),
        Definition::list::<money::Prices>(),
        Definition::list::<money::Value>(),
        Definition::list::<money::Cash>(),
        Definition::list::<money::Deliveries>(),
        Definition::read::<reports::Statement>(),
        Definition::read::<reports::Reconcile>(),
        Definition::list::<lists::Events>(),
        Definition::list::<records::Imports>(),
        Definition::list::<trail::Batches>(),
        Definition::list::<trail::Corrections>(),
        Definition::list::<trail::Exceptions>(),
        Definition::read::<evidence::Verify>(),
        Definition::write::<evidence::Rebuild>(),
        Definition::write::<users::AddUser>(),
        Definition::list::<users::Users>(),
        Definition::write::<users::RotateToken>(),
        Definition::write::<users::RevokeUser>(),
    ]
}
