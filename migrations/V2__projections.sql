-- Projections. They change in the transaction that appends, and `exdate rebuild` makes them again.

-- Codes sort in byte order, whatever the database's locale.
CREATE DOMAIN code AS text COLLATE "C";

-- The catalogue: small tables, rewritten share by share.

CREATE TABLE actions (
    id      code PRIMARY KEY,
    share   code NOT NULL,
    kind    text NOT NULL,
    ldt     date NOT NULL,
    ex_date date NOT NULL,
    status  text NOT NULL,
    outcome text,
    version integer NOT NULL
);
CREATE INDEX ON actions (share);
CREATE INDEX ON actions (ex_date) WHERE status = 'announced';

CREATE TABLE contracts (
    code          code    PRIMARY KEY,
    share         code    NOT NULL,
    size          numeric NOT NULL,
    class         text    NOT NULL,
    parent        code,
    action        code,
    listed_on     date,
    terminated_on date,
    isin          text,
    delivers      text,
    ceased_on     date,
    listed        boolean NOT NULL  -- false once its run is undone; the code stays taken
);
CREATE INDEX ON contracts (share);

CREATE TABLE lineage (
    action        code    NOT NULL,
    share         code    NOT NULL,
    ex_date       date    NOT NULL,
    ratio         numeric NOT NULL,
    kind          code    NOT NULL,
    expiry        date,
    from_contract code    NOT NULL,
    from_strike   numeric,
    to_contract   code,
    to_strike     numeric,
    before        bigint  NOT NULL,
    after         bigint  NOT NULL
);
CREATE INDEX ON lineage (share);

-- Shares whose contracts are related, in both directions. A command loads them together.
CREATE TABLE links (
    share code,
    other code,
    PRIMARY KEY (share, other)
);

-- The book.

CREATE TABLE holders (
    id      integer PRIMARY KEY,
    member  code    NOT NULL,
    account code    NOT NULL,
    UNIQUE (member, account)
);
CREATE INDEX ON holders (account);

CREATE TABLE series (
    id            integer PRIMARY KEY,
    contract      code    NOT NULL,
    kind          code    NOT NULL,
    expiry        date,
    strike        numeric,
    open_interest bigint  NOT NULL DEFAULT 0,
    movements     bigint  NOT NULL DEFAULT 0  -- how many stand; with none, it has no history
);
CREATE INDEX ON series (contract, expiry);
CREATE INDEX ON series (expiry);
CREATE INDEX ON series (expiry) WHERE open_interest > 0;

-- One row for each series and holder, as `exdate verify` checks. A primary key would make it three times
-- as dear to rewrite. A holder's positions are summed from its movements.
CREATE TABLE positions (
    series   integer NOT NULL,
    holder   integer NOT NULL,
    quantity bigint  NOT NULL  -- never zero
);
CREATE INDEX ON positions (series);

-- Every change to a position, packed by contract, day and 256 holders. A row and two index entries
-- for each movement would cost a run more than its events do.
CREATE TABLE movement_blocks (
    contract     code      NOT NULL,
    effective_on date      NOT NULL,
    bucket       integer   NOT NULL,  -- holder / 256
    holders      integer[] NOT NULL,
    series       integer[] NOT NULL,
    quantities   bigint[]  NOT NULL,
    seqs         bigint[]  NOT NULL,
    sources      bigint[]  NOT NULL   -- the seq of the opening, deal or step that each belongs to
) WITH (toast_tuple_target = 8160);
ALTER TABLE movement_blocks
    ALTER holders SET STORAGE EXTERNAL,
    ALTER series SET STORAGE EXTERNAL,
    ALTER quantities SET STORAGE EXTERNAL,
    ALTER seqs SET STORAGE EXTERNAL,
    ALTER sources SET STORAGE EXTERNAL;
CREATE INDEX ON movement_blocks (contract, effective_on);
CREATE INDEX ON movement_blocks (bucket);

CREATE VIEW movements AS
SELECT contract, effective_on, bucket, unnest(holders) AS holder, unnest(series) AS series,
       unnest(quantities) AS quantity, unnest(seqs) AS seq, unnest(sources) AS source
FROM movement_blocks;

-- Ways into the log.

-- Every deal ever booked, by the exchange's reference. Those written together share a row if they share a stem.
CREATE TABLE deals (
    stem  code     NOT NULL,  -- an id without its last two characters
    tails text[]   NOT NULL,  -- and those two
    seqs  bigint[] NOT NULL
) WITH (toast_tuple_target = 8160);
CREATE INDEX ON deals (stem);

-- The events that move no position, by what they are about.
CREATE TABLE facts (
    topic        code,
    share        code,  -- empty where the topic is the whole market
    seq          bigint,
    effective_on date NOT NULL,
    action       code,
    PRIMARY KEY (topic, share, seq)
);
CREATE INDEX ON facts (share, effective_on) WHERE topic = 'close';
CREATE INDEX ON facts (action) WHERE action IS NOT NULL;

CREATE TABLE commands (
    first_seq   bigint      NOT NULL,
    last_seq    bigint      PRIMARY KEY,
    recorded_at timestamptz NOT NULL,
    has_deals   boolean     NOT NULL
);
CREATE INDEX ON commands (last_seq) WHERE has_deals;
CREATE INDEX ON commands (recorded_at, last_seq);

-- The events that no longer stand: what was undone, and the proposals that have had their verdict.
CREATE TABLE undone (
    seq       bigint PRIMARY KEY,
    undone_by bigint NOT NULL
);
