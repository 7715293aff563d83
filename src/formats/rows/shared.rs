//! Values that many rows share.

use foldhash::{HashMap, HashSet};
use smallvec::SmallVec;

use crate::{
    domain::{Account, Holder, Member, refusal::Refusal},
    formats::table::{Cell, Cells, Column},
};

/// A value is read once for each way in which it is written, however many rows name it.
pub struct Shared<T> {
    /// Short keys are inline, which spares each row a trip to memory.
    known: HashMap<SmallVec<[u8; 24]>, T>,
    key: Vec<u8>,
}

impl<T> Default for Shared<T> {
    fn default() -> Self {
        Self { known: HashMap::default(), key: Vec::new() }
    }
}

impl<T: Clone> Shared<T> {
    pub fn get<const N: usize>(
        &mut self,
        cells: &Cells,
        columns: [Column; N],
        read: impl FnOnce(&Cells, [Column; N]) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        cells.key(&columns, &mut self.key);
        if let Some(value) = self.known.get(self.key.as_slice()) {
            return Ok(value.clone());
        }
        let warning_count = cells.warning_count();
        let value = read(cells, columns)?;
        // Every row with this spelling needs the warning, since this row may be left out.
        if cells.warning_count() == warning_count {
            self.known.insert(self.key.as_slice().into(), value.clone());
        }
        Ok(value)
    }
}

/// The same for holders, which are quick to read, and so many that a table of their spellings would outgrow the cache.
#[derive(Default)]
pub struct SharedHolders(HashSet<Holder>);

impl SharedHolders {
    pub fn get(&mut self, cells: &Cells, columns: [Column; 2]) -> Result<Holder, Refusal> {
        Ok(self.named(names(cells, columns)?))
    }

    /// Both are looked up before either is taken, so that their trips to memory overlap.
    pub fn pair(
        &mut self,
        cells: &Cells,
        first: [Column; 2],
        second: [Column; 2],
    ) -> Result<[Holder; 2], Refusal> {
        let (first, second) = (names(cells, first)?, names(cells, second)?);
        Ok(match (self.0.get(&first), self.0.get(&second)) {
            (Some(first), Some(second)) => [first.clone(), second.clone()],
            _ => [self.named(first), self.named(second)],
        })
    }

    fn named(&mut self, names: (Member, Account)) -> Holder {
        if let Some(holder) = self.0.get(&names) {
            return holder.clone();
        }
        let holder = Holder::new(names.0, names.1);
        self.0.insert(holder.clone());
        holder
    }
}

fn names(cells: &Cells, [member, account]: [Column; 2]) -> Result<(Member, Account), Refusal> {
    Ok((cells.required(member, Cell::code)?, cells.required(account, Cell::code)?))
}
