-- A deal's movements belong to its own event, so most blocks would hold their seqs twice.
ALTER TABLE movement_blocks ALTER sources DROP NOT NULL; -- null where they are the same as the seqs

CREATE OR REPLACE VIEW movements AS
SELECT contract, effective_on, bucket, unnest(holders) AS holder, unnest(series) AS series,
       unnest(quantities) AS quantity, unnest(seqs) AS seq, unnest(coalesce(sources, seqs)) AS source, command
FROM movement_blocks;
