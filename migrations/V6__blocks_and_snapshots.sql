-- Projections that a question can read in part, so that none slows as the log grows.

-- Today's positions, packed by contract and 256 holders. They can be found by either, and a run
-- rewrites few rows.
CREATE TABLE position_blocks (
    contract code,
    bucket   integer,        -- holder / 256
    packed   bytea NOT NULL, -- 16 bytes each: series, holder and a quantity that is never zero
    PRIMARY KEY (contract, bucket)
) WITH (toast_tuple_target = 8160);
ALTER TABLE position_blocks ALTER packed SET STORAGE EXTERNAL;
CREATE INDEX ON position_blocks (bucket);

INSERT INTO position_blocks
SELECT s.contract, p.holder / 256, string_agg(int4send(p.series) || int4send(p.holder) || int8send(p.quantity), '')
FROM positions p JOIN series s ON s.id = p.series
GROUP BY 1, 2;

ALTER TABLE positions RENAME TO unpacked_positions;

CREATE VIEW positions AS
SELECT substring(bits FROM at + 1 FOR 32)::integer AS series,
       substring(bits FROM at + 33 FOR 32)::integer AS holder,
       substring(bits FROM at + 65 FOR 64)::bigint AS quantity
FROM (SELECT ('x' || encode(packed, 'hex'))::varbit AS bits FROM position_blocks OFFSET 0) AS blocks,
     generate_series(0, length(bits) - 128, 128) AS at;

CREATE OR REPLACE VIEW audit_positions AS
SELECT h.member, h.account, c.share, s.contract, s.kind, s.expiry, s.strike, p.quantity
FROM positions p
JOIN holders h ON h.id = p.holder
JOIN series s ON s.id = p.series
JOIN contracts c ON c.code = s.contract;

DROP TABLE unpacked_positions;

-- Copies of position_blocks, each as it stood after a whole command. A past state is the nearest of
-- them, with the movements in between. A correction changes none, since it only appends.
CREATE TABLE snapshots (
    seq       bigint PRIMARY KEY,
    positions bigint NOT NULL
);

CREATE TABLE snapshot_blocks (
    seq bigint,
    LIKE position_blocks INCLUDING STORAGE,
    PRIMARY KEY (seq, bucket, contract)
) WITH (toast_tuple_target = 8160);

-- A block of movements now belongs to one command.
CREATE TEMPORARY TABLE repacked AS
SELECT m.contract, m.effective_on, m.bucket, array_agg(m.holder) AS holders, array_agg(m.series) AS series,
       array_agg(m.quantity) AS quantities, array_agg(m.seq) AS seqs, array_agg(m.source) AS sources,
       coalesce(e.command, 0) AS command
FROM movements m LEFT JOIN events e USING (seq)
GROUP BY m.contract, m.effective_on, m.bucket, e.command;

TRUNCATE movement_blocks;
ALTER TABLE movement_blocks ADD command bigint NOT NULL;
DROP INDEX movement_blocks_bucket_idx;
INSERT INTO movement_blocks SELECT * FROM repacked ORDER BY command, contract, effective_on, bucket;
DROP TABLE repacked;
CREATE INDEX ON movement_blocks (command, effective_on, bucket);

CREATE OR REPLACE VIEW movements AS
SELECT contract, effective_on, bucket, unnest(holders) AS holder, unnest(series) AS series,
       unnest(quantities) AS quantity, unnest(seqs) AS seq, unnest(sources) AS source, command
FROM movement_blocks;

-- How many movements each command made on each business day.
CREATE TABLE movement_days (
    command      bigint,
    effective_on date,
    movements    bigint NOT NULL,
    PRIMARY KEY (command, effective_on)
);

INSERT INTO movement_days
SELECT command, effective_on, sum(cardinality(holders)) FROM movement_blocks GROUP BY 1, 2;

-- The index of deals is on a hash of the stem, which is a third the size and quicker to search.
CREATE TEMPORARY TABLE unhashed AS TABLE deals;
TRUNCATE deals;
DROP INDEX deals_stem_idx;
ALTER TABLE deals ADD stem_hash bigint NOT NULL;  -- the first eight bytes of its SHA-256
INSERT INTO deals
SELECT *, ('x' || left(encode(sha256(convert_to(stem, 'UTF8')), 'hex'), 16))::bit(64)::bigint FROM unhashed;
DROP TABLE unhashed;
CREATE INDEX ON deals (stem_hash);

-- Expiries are loaded apart from a share's other facts.
UPDATE facts f SET topic = 'expiry' FROM events e
WHERE f.topic = 'share' AND e.seq = f.seq AND e.type = 'series_expired';
CREATE INDEX ON facts (effective_on) WHERE topic = 'expiry';
CREATE INDEX ON facts (seq);

-- The daily commands leave out the actions that were spent before their first day. The upgrade fills it in.
ALTER TABLE actions ADD spent_on date;
