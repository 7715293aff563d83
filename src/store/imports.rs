//! Finding the records of imported files in the log.

use super::{
    Result, Session,
    decode::{self, EVENT},
    statements::Query,
};
use crate::domain::{
    Seq,
    event::{Event, input::Import},
    evidence::Envelope,
};

impl Session {
    /// All up to `known_at`, in the order of the log.
    pub async fn imports(&mut self, known_at: Seq) -> Result<Vec<(Envelope, Import)>> {
        let sql = sql!(
            "SELECT {EVENT} FROM events WHERE seq = ANY(ARRAY(
                 SELECT seq FROM facts WHERE topic = 'import' AND share = '' AND seq <= $1)) ORDER BY seq"
        );
        self.read_imports(sqlx::query(sql).bind(known_at.0)).await
    }

    /// The first after each of these events. It is the one that a deal came in by, if any is.
    pub async fn imports_after(&mut self, seqs: &[Seq]) -> Result<Vec<(Envelope, Import)>> {
        let sql = sql!(
            "SELECT {EVENT} FROM events WHERE seq = ANY(ARRAY(
                 SELECT (SELECT min(f.seq) FROM facts f WHERE topic = 'import' AND share = '' AND f.seq > d.seq)
                 FROM unnest($1::bigint[]) AS d (seq))) ORDER BY seq"
        );
        self.read_imports(sqlx::query(sql).bind(Vec::from_iter(seqs.iter().map(|seq| seq.0)))).await
    }

    /// Those since the last attempt at a batch. A batch is recorded after its own imports, so these are a person's.
    pub async fn list_imports_since_batch(&mut self) -> Result<Vec<(Envelope, Import)>> {
        let sql = sql!(
            "SELECT {EVENT} FROM events WHERE seq = ANY(ARRAY(
                 SELECT seq FROM facts WHERE topic = 'import' AND share = '' AND seq > (
                     SELECT max(seq) FROM facts WHERE topic IN ('batch', 'incomplete_batch') AND share = '')))
             ORDER BY seq"
        );
        self.read_imports(sqlx::query(sql)).await
    }

    async fn read_imports(&mut self, events: Query) -> Result<Vec<(Envelope, Import)>> {
        let mut imports = Vec::new();
        for row in events.fetch_all(&mut self.connection).await? {
            let envelope = decode::envelope(&row)?;
            if let Event::FileImported(import) = envelope.open()?.1.event {
                imports.push((envelope, *import));
            }
        }
        Ok(imports)
    }
}
