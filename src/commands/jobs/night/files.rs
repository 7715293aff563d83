//! A night's files. All are read before any step is taken, so that no lock is held meanwhile.

use std::path::Path;

use super::report::Step;
use crate::{
    commands::{
        Failure,
        jobs::{day::choose_in_the_money, tables},
        values::NamedLayout,
    },
    domain::{
        Date, DealKind, Invalid,
        decide::{
            close::ImportCloses,
            deals::ImportDeals,
            expire::InTheMoney,
            instructions::ImportInstructions,
            prices::{IfOther, ImportPrices},
        },
        event::{
            BatchFile, RejectedFile,
            input::{File, TableKind},
        },
        refusal::Refusal,
    },
    formats::{
        Upload, rows,
        table::{Options, Parsed},
    },
    ledger::{Error, Ledger},
};

fields! {
    pub struct Files {
        /// Files of the day's trades
        trades: Vec<Upload>,
        /// Files of its transfers
        transfers: Vec<Upload>,
        /// Files of its exercises
        exercises: Vec<Upload>,
        /// Files of its closes
        closes: Vec<Upload>,
        /// Files of its settlement prices
        prices: Vec<Upload>,
        /// Exercise the options that expire in the money
        exercise: bool,
        /// Let them lapse instead. With neither flag, they block their share
        lapse: bool,
        /// With exercise, the holders' instructions to abandon or to exercise
        instructions: Option<Upload>,
        /// Leave out the closes of shares, and the prices of contracts, that the ledger has no use for
        skip_unknown: bool,
        /// How to read the files that are named after it: member.toml serves member.csv and member-0417.xlsx
        layout: Vec<NamedLayout>,
    }
}

/// One file's step.
pub struct Import<D> {
    pub step: Step,
    pub table: TableKind,
    /// Without its directory.
    pub name: String,
    /// What one of its rows is.
    pub noun: &'static str,
    /// Or why the file could not be read.
    pub decision: Result<D, Refusal>,
}

impl<D> Import<D> {
    /// How the batch of `date` would record the file, if it were rejected.
    pub fn to_rejected(&self, date: Date) -> RejectedFile {
        RejectedFile { date, table: self.table, name: self.name.clone() }
    }
}

#[derive(Default)]
pub struct Imports {
    pub deals: Vec<Import<ImportDeals>>,
    pub closes: Vec<Import<ImportCloses>>,
    pub prices: Vec<Import<ImportPrices>>,
    pub in_the_money: Option<InTheMoney>,
    pub instructions: Option<Import<ImportInstructions>>,
}

impl Files {
    /// The name and hash of each table, for the record of the attempt.
    pub fn list_tables(&self) -> Vec<BatchFile> {
        let describe = |(field, upload): (&str, &Upload)| BatchFile {
            field: field.into(),
            name: upload.base_name(),
            sha256: upload.sha256(),
        };
        self.tables().map(describe).collect()
    }

    /// Each table, with the field that names it.
    fn tables(&self) -> impl Iterator<Item = (&'static str, &Upload)> {
        let fields = [
            ("trades", &self.trades[..]),
            ("transfers", &self.transfers),
            ("exercises", &self.exercises),
            ("closes", &self.closes),
            ("prices", &self.prices),
            ("instructions", self.instructions.as_slice()),
        ];
        fields.into_iter().flat_map(|(field, uploads)| uploads.iter().map(move |upload| (field, upload)))
    }

    pub async fn read(self, ledger: &Ledger) -> Result<Imports, Failure> {
        require_used(&self.layout, &Vec::from_iter(self.tables().map(|(_, upload)| upload)))?;
        let Self {
            trades,
            transfers,
            exercises,
            closes,
            prices,
            exercise,
            lapse,
            instructions,
            skip_unknown,
            layout: layouts,
        } = self;
        let in_the_money = choose_in_the_money(exercise, lapse, instructions.as_ref())?;

        let mut imports = Imports { in_the_money, ..Imports::default() };
        for (table, kind, uploads) in [
            (TableKind::Trades, DealKind::Trade, trades),
            (TableKind::Transfers, DealKind::Transfer, transfers),
            (TableKind::Exercises, DealKind::Exercise, exercises),
        ] {
            for upload in uploads {
                let (step, options) = prepare(table, &upload, &layouts);
                let parse = |options: &Options| rows::deals(&upload, options, kind, None);
                let decision =
                    read(ledger, &options, parse).await?.map(|file| ImportDeals { file, confirm: false });
                imports.deals.push(Import {
                    step,
                    table,
                    name: upload.base_name(),
                    noun: kind.into(),
                    decision,
                });
            }
        }
        for upload in closes {
            let (step, options) = prepare(TableKind::Closes, &upload, &layouts);
            let step = if skip_unknown { step.with("skip_unknown", true) } else { step };
            let file = read(ledger, &options, |options| rows::closes(&upload, options)).await?;
            let decision = file.map(|file| ImportCloses { file, confirm: false, skip_unknown });
            imports.closes.push(Import {
                step,
                table: TableKind::Closes,
                name: upload.base_name(),
                noun: "close",
                decision,
            });
        }
        for upload in prices {
            let (step, options) = prepare(TableKind::Prices, &upload, &layouts);
            let step = if skip_unknown { step.with("skip_unknown", true) } else { step };
            let file = read(ledger, &options, |options| rows::prices(&upload, options)).await?;
            let decision = file.map(|file| ImportPrices {
                file,
                confirm: false,
                skip_unknown,
                if_other: IfOther::KeepCorrected,
            });
            imports.prices.push(Import {
                step,
                table: TableKind::Prices,
                name: upload.base_name(),
                noun: "price",
                decision,
            });
        }
        if let Some(upload) = instructions {
            let (step, options) = prepare(TableKind::Instructions, &upload, &layouts);
            let decision = read(ledger, &options, |options| rows::instructions(&upload, options)).await?;
            imports.instructions = Some(Import {
                step,
                table: TableKind::Instructions,
                name: upload.base_name(),
                noun: "instruction",
                decision: decision.map(ImportInstructions),
            });
        }
        Ok(imports)
    }
}

/// It fails only if the database does. A file that cannot be read holds up only its own step.
async fn read<T>(
    ledger: &Ledger,
    options: &Options,
    parse: impl Fn(&Options) -> Result<Parsed<T>, Refusal>,
) -> Result<Result<File<T>, Refusal>, Failure> {
    match tables::read(ledger, options, parse).await {
        Ok(parsed) => Ok(Ok(parsed.file)),
        Err(Failure { error: Error::Refused(refusal), .. }) => Ok(Err(*refusal)),
        Err(failure) => Err(failure),
    }
}

/// The step that imports a file of `table`. Instructions have no command of their own.
pub fn create_step(table: TableKind, file_name: &str) -> Step {
    let command = match table {
        TableKind::Transfers => "import transfers",
        TableKind::Exercises => "import exercises",
        TableKind::Closes => "import closes",
        TableKind::Prices => "import prices",
        TableKind::Instructions => {
            let step = Step::new("expire", file_name).with("exercise", true).asking("instructions");
            return step.with_name("instructions");
        }
        _ => "import trades",
    };
    Step::new(command, file_name)
}

fn prepare(table: TableKind, upload: &Upload, layouts: &[NamedLayout]) -> (Step, Options) {
    let step = create_step(table, &upload.name);
    match layout_of(upload, layouts) {
        Some(named) => (step.asking("layout"), named.layout.0.clone()),
        None => (step, Options::default()),
    }
}

/// Of those that the file is named after, the one with the longest name.
fn layout_of<'a>(upload: &Upload, layouts: &'a [NamedLayout]) -> Option<&'a NamedLayout> {
    let fitting = layouts.iter().filter(|layout| is_named_after(&upload.name, &layout.name));
    fitting.max_by_key(|layout| stem(&layout.name).len())
}

/// The name must end where the layout's does, so that `m1.toml` does not serve `m10.csv`.
fn is_named_after(file: &str, layout: &str) -> bool {
    let file = stem(file);
    let rest = file.strip_prefix(&stem(layout));
    rest.is_some_and(|rest| !rest.starts_with(char::is_alphanumeric))
}

/// Without its folder and its ending.
fn stem(name: &str) -> String {
    Path::new(name).file_stem().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// A file that was meant to have the layout could be misread without it.
fn require_used(layouts: &[NamedLayout], uploads: &[&Upload]) -> Result<(), Refusal> {
    for layout in layouts {
        let serves =
            |upload: &&Upload| layout_of(upload, layouts).is_some_and(|chosen| std::ptr::eq(chosen, layout));
        if !uploads.iter().any(serves) {
            let fault = format!(
                "{} serves none of the files; a layout serves those whose names begin with its own, so rename it or leave it out",
                layout.name
            );
            return Err(Refusal::bad_value("layout", Invalid(fault)));
        }
    }
    Ok(())
}
