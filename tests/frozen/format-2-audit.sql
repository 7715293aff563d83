
SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

CREATE DOMAIN public.code AS text COLLATE pg_catalog."C";

CREATE FUNCTION public.refuse_change() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
BEGIN
    RAISE EXCEPTION 'events are immutable: % is refused', TG_OP
        USING HINT = 'Put a mistake right with `exdate correct`, which appends.';
END
$$;

SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE public.actions (
    id public.code NOT NULL,
    share public.code NOT NULL,
    kind text NOT NULL,
    ldt date,
    ex_date date,
    status text NOT NULL,
    outcome text,
    version integer NOT NULL,
    spent_on date,
    record_date date,
    pay_date date,
    note text,
    may_owe_until date
);

CREATE TABLE public.answers (
    user_seq bigint NOT NULL,
    key text NOT NULL,
    request bytea NOT NULL,
    status smallint NOT NULL,
    body text NOT NULL,
    given_at timestamp with time zone DEFAULT now() NOT NULL
);

CREATE TABLE public.commands (
    first_seq bigint NOT NULL,
    last_seq bigint NOT NULL,
    recorded_at timestamp with time zone NOT NULL,
    has_deals boolean NOT NULL
);

CREATE TABLE public.facts (
    topic public.code NOT NULL,
    share public.code NOT NULL,
    seq bigint NOT NULL,
    effective_on date NOT NULL,
    action public.code
);

CREATE VIEW public.cash_stretches AS
 SELECT f.seq AS first_seq,
    f.effective_on,
    LEAST(( SELECT min(commands.last_seq) AS min
           FROM public.commands
          WHERE (commands.last_seq >= f.seq)), ( SELECT (min(facts.seq) - 1)
           FROM public.facts
          WHERE (((facts.topic)::text = 'cash'::text) AND ((facts.share)::text = ''::text) AND (facts.seq > f.seq)))) AS last_seq
   FROM public.facts f
  WHERE (((f.topic)::text = 'cash'::text) AND ((f.share)::text = ''::text));

CREATE TABLE public.events (
    seq bigint NOT NULL,
    id uuid NOT NULL,
    recorded_at timestamp with time zone NOT NULL,
    command bigint NOT NULL,
    cause bigint,
    effective_on date NOT NULL,
    version smallint NOT NULL,
    ends_command boolean NOT NULL,
    type text NOT NULL,
    actor text NOT NULL,
    db_user text NOT NULL,
    hash bytea NOT NULL,
    payload json NOT NULL
);

CREATE VIEW public.audit_cash AS
 SELECT e.seq,
    e.type,
    e.effective_on,
    e.recorded_at,
    e.actor,
    e.cause,
    ((e.payload -> 'holder'::text) ->> 0) AS member,
    ((e.payload -> 'holder'::text) ->> 1) AS account,
    ((e.payload -> 'series'::text) ->> 0) AS contract,
    ((e.payload -> 'series'::text) ->> 1) AS kind,
    (((e.payload -> 'series'::text) ->> 2))::date AS expiry,
    (((e.payload -> 'series'::text) ->> 3))::numeric AS strike,
    (e.payload ->> 'action'::text) AS action,
    (e.payload ->> 'reason'::text) AS reason,
    ((e.payload ->> 'amount'::text))::numeric AS amount
   FROM public.cash_stretches s,
    LATERAL ( SELECT events.seq,
            events.id,
            events.recorded_at,
            events.command,
            events.cause,
            events.effective_on,
            events.version,
            events.ends_command,
            events.type,
            events.actor,
            events.db_user,
            events.hash,
            events.payload
           FROM public.events
          WHERE ((events.seq >= s.first_seq) AND (events.seq <= s.last_seq) AND (events.type = ANY (ARRAY['cash_paid'::text, 'cash_reversed'::text])))
         OFFSET 0) e;

CREATE TABLE public.lineage (
    action public.code NOT NULL,
    share public.code NOT NULL,
    ex_date date NOT NULL,
    ratio numeric NOT NULL,
    kind public.code NOT NULL,
    expiry date,
    from_contract public.code NOT NULL,
    from_strike numeric,
    to_contract public.code,
    to_strike numeric,
    before bigint NOT NULL,
    after bigint NOT NULL
);

CREATE VIEW public.audit_lineage AS
 SELECT l.action,
    a.kind AS action_kind,
    l.share,
    l.ex_date,
    l.ratio,
    l.kind,
    l.expiry,
    l.from_contract,
    l.from_strike,
    l.to_contract,
    l.to_strike,
    l.before,
    l.after
   FROM (public.lineage l
     JOIN public.actions a ON (((a.id)::text = (l.action)::text)));

CREATE TABLE public.contracts (
    code public.code NOT NULL,
    share public.code NOT NULL,
    size numeric NOT NULL,
    class text NOT NULL,
    parent public.code,
    action public.code,
    listed_on date,
    terminated_on date,
    isin text,
    delivers text,
    ceased_on date,
    listed boolean NOT NULL,
    pays_dividends boolean,
    settlement text
);

CREATE TABLE public.holders (
    id integer NOT NULL,
    member public.code NOT NULL,
    account public.code NOT NULL
);

CREATE TABLE public.movement_blocks (
    contract public.code NOT NULL,
    effective_on date NOT NULL,
    bucket integer NOT NULL,
    holders integer[] NOT NULL,
    series integer[] NOT NULL,
    quantities bigint[] NOT NULL,
    seqs bigint[] NOT NULL,
    sources bigint[],
    command bigint NOT NULL
)
WITH (toast_tuple_target='8160');
ALTER TABLE ONLY public.movement_blocks ALTER COLUMN holders SET STORAGE EXTERNAL;
ALTER TABLE ONLY public.movement_blocks ALTER COLUMN series SET STORAGE EXTERNAL;
ALTER TABLE ONLY public.movement_blocks ALTER COLUMN quantities SET STORAGE EXTERNAL;
ALTER TABLE ONLY public.movement_blocks ALTER COLUMN seqs SET STORAGE EXTERNAL;
ALTER TABLE ONLY public.movement_blocks ALTER COLUMN sources SET STORAGE EXTERNAL;

CREATE VIEW public.movements AS
 SELECT movement_blocks.contract,
    movement_blocks.effective_on,
    movement_blocks.bucket,
    unnest(movement_blocks.holders) AS holder,
    unnest(movement_blocks.series) AS series,
    unnest(movement_blocks.quantities) AS quantity,
    unnest(movement_blocks.seqs) AS seq,
    unnest(COALESCE(movement_blocks.sources, movement_blocks.seqs)) AS source,
    movement_blocks.command
   FROM public.movement_blocks;

CREATE TABLE public.series (
    id integer NOT NULL,
    contract public.code NOT NULL,
    kind public.code NOT NULL,
    expiry date,
    strike numeric,
    open_interest bigint DEFAULT 0 NOT NULL,
    movements bigint DEFAULT 0 NOT NULL
);

CREATE VIEW public.audit_movements AS
 SELECT m.seq,
    e.type,
    m.effective_on,
    e.recorded_at,
    e.actor,
    e.cause,
    h.member,
    h.account,
    c.share,
    m.contract,
    s.kind,
    s.expiry,
    s.strike,
    m.quantity
   FROM ((((public.movements m
     JOIN public.holders h ON ((h.id = m.holder)))
     JOIN public.series s ON ((s.id = m.series)))
     JOIN public.contracts c ON (((c.code)::text = (m.contract)::text)))
     JOIN public.events e ON ((e.seq = m.seq)));

CREATE TABLE public.position_blocks (
    contract public.code NOT NULL,
    bucket integer NOT NULL,
    packed bytea NOT NULL
)
WITH (toast_tuple_target='8160');
ALTER TABLE ONLY public.position_blocks ALTER COLUMN packed SET STORAGE EXTERNAL;

CREATE VIEW public.positions AS
 SELECT (SUBSTRING(blocks.bits FROM (at.at + 1) FOR 32))::integer AS series,
    (SUBSTRING(blocks.bits FROM (at.at + 33) FOR 32))::integer AS holder,
    (SUBSTRING(blocks.bits FROM (at.at + 65) FOR 64))::bigint AS quantity
   FROM ( SELECT (('x'::text || encode(position_blocks.packed, 'hex'::text)))::bit varying AS bits
           FROM public.position_blocks
         OFFSET 0) blocks,
    LATERAL generate_series(0, (length((blocks.bits)::"bit") - 128), 128) at(at);

CREATE VIEW public.audit_positions AS
 SELECT h.member,
    h.account,
    c.share,
    s.contract,
    s.kind,
    s.expiry,
    s.strike,
    p.quantity
   FROM (((public.positions p
     JOIN public.holders h ON ((h.id = p.holder)))
     JOIN public.series s ON ((s.id = p.series)))
     JOIN public.contracts c ON (((c.code)::text = (s.contract)::text)));

CREATE TABLE public.undone (
    seq bigint NOT NULL,
    undone_by bigint NOT NULL
);

CREATE VIEW public.audit_runs AS
 SELECT e.seq,
    f.action,
    f.share,
    ((e.payload -> 'terms'::text) ->> 'kind'::text) AS kind,
    ((e.payload ->> 'ldt'::text))::date AS ldt,
    e.effective_on AS ex_date,
    ((e.payload ->> 'close'::text))::numeric AS close,
    (((e.payload -> 'treatment'::text) -> 'scale'::text) ->> 'ratio'::text) AS exact_ratio,
    (e.payload -> 'figures'::text) AS figures,
    (e.payload -> 'terms'::text) AS terms,
    e.actor,
    e.db_user,
    e.recorded_at,
    ( SELECT undone.undone_by
           FROM public.undone
          WHERE (undone.seq = e.seq)) AS undone_by
   FROM (public.facts f
     JOIN public.events e USING (seq))
  WHERE (((f.topic)::text = 'share'::text) AND (f.action IS NOT NULL) AND (e.type = 'action_applied'::text));

CREATE TABLE public.checkpoints (
    head bigint NOT NULL,
    signed_at timestamp with time zone NOT NULL
);

CREATE TABLE public.deals (
    stem public.code NOT NULL,
    stem_hash bigint NOT NULL,
    packed bytea NOT NULL
)
WITH (toast_tuple_target='8160');
ALTER TABLE ONLY public.deals ALTER COLUMN packed SET STORAGE EXTERNAL;

CREATE TABLE public.holder_events (
    holders integer NOT NULL,
    last_seq bigint NOT NULL,
    packed bytea NOT NULL
)
WITH (toast_tuple_target='8160');
ALTER TABLE ONLY public.holder_events ALTER COLUMN packed SET STORAGE EXTERNAL;

CREATE TABLE public.links (
    share public.code NOT NULL,
    other public.code NOT NULL
);

CREATE TABLE public.movement_days (
    command bigint NOT NULL,
    effective_on date NOT NULL,
    movements bigint NOT NULL
);

CREATE TABLE public.notices (
    sha256 bytea NOT NULL,
    content bytea NOT NULL
);

CREATE TABLE public.refinery_schema_history (
    version integer NOT NULL,
    name character varying(255),
    applied_on character varying(255),
    checksum character varying(255)
);

CREATE TABLE public.shares_in_breach (
    share public.code NOT NULL
);

CREATE TABLE public.snapshot_blocks (
    seq bigint NOT NULL,
    contract public.code NOT NULL,
    bucket integer NOT NULL,
    packed bytea NOT NULL
)
WITH (toast_tuple_target='8160');
ALTER TABLE ONLY public.snapshot_blocks ALTER COLUMN packed SET STORAGE EXTERNAL;

CREATE TABLE public.snapshots (
    seq bigint NOT NULL,
    positions bigint NOT NULL
);

CREATE TABLE public.tokens (
    hash bytea NOT NULL,
    user_seq bigint NOT NULL
);

INSERT INTO public.actions VALUES ('F4237', 'ADH', 'capital_reduction', '2010-04-09', '2010-04-12', 'applied', 'adjusted', 1, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.actions VALUES ('F4975', 'ADW', 'rights_issue', '2011-09-30', '2011-10-03', 'applied', 'adjusted', 1, NULL, NULL, NULL, NULL, '2012-01-15');

INSERT INTO public.checkpoints VALUES (93, '2026-12-29 18:42:15.795178+00');
INSERT INTO public.checkpoints VALUES (93, '2026-12-29 18:42:16.022258+00');

INSERT INTO public.commands VALUES (1, 6, '2026-12-29 18:42:13.871019+00', false);
INSERT INTO public.commands VALUES (7, 39, '2026-12-29 18:42:14.037136+00', false);
INSERT INTO public.commands VALUES (40, 40, '2026-12-29 18:42:14.32092+00', false);
INSERT INTO public.commands VALUES (41, 41, '2026-12-29 18:42:14.418341+00', false);
INSERT INTO public.commands VALUES (42, 42, '2026-12-29 18:42:14.515128+00', false);
INSERT INTO public.commands VALUES (43, 43, '2026-12-29 18:42:14.610997+00', false);
INSERT INTO public.commands VALUES (44, 44, '2026-12-29 18:42:14.704505+00', false);
INSERT INTO public.commands VALUES (45, 45, '2026-12-29 18:42:14.788566+00', false);
INSERT INTO public.commands VALUES (46, 54, '2026-12-29 18:42:14.87202+00', false);
INSERT INTO public.commands VALUES (55, 72, '2026-12-29 18:42:14.98996+00', false);
INSERT INTO public.commands VALUES (73, 73, '2026-12-29 18:42:15.123992+00', false);
INSERT INTO public.commands VALUES (74, 87, '2026-12-29 18:42:15.226986+00', false);
INSERT INTO public.commands VALUES (88, 91, '2026-12-29 18:42:15.389254+00', true);
INSERT INTO public.commands VALUES (92, 92, '2026-12-29 18:42:15.489841+00', false);
INSERT INTO public.commands VALUES (93, 93, '2026-12-29 18:42:15.582441+00', false);

INSERT INTO public.contracts VALUES ('ADHQ', 'ADH', 100, 'standard', NULL, NULL, NULL, NULL, NULL, NULL, NULL, true, false, 'physical');
INSERT INTO public.contracts VALUES ('ADWQ', 'ADW', 100, 'standard', NULL, NULL, NULL, NULL, NULL, NULL, NULL, true, false, 'physical');
INSERT INTO public.contracts VALUES ('ADWX', 'ADW', 136, 'temporary', 'ADWQ', 'F4975', '2011-10-03', NULL, NULL, NULL, NULL, true, false, 'physical');
INSERT INTO public.contracts VALUES ('AMAQ', 'AMA', 100, 'standard', NULL, NULL, NULL, NULL, NULL, NULL, NULL, true, false, 'physical');
INSERT INTO public.contracts VALUES ('DTCC', 'DTC', 1, 'standard', NULL, NULL, NULL, NULL, NULL, NULL, NULL, true, true, 'physical');
INSERT INTO public.contracts VALUES ('DTCQ', 'DTC', 100, 'standard', NULL, NULL, NULL, NULL, NULL, NULL, NULL, true, false, 'physical');

INSERT INTO public.deals VALUES ('', -2039914840885289964, '\x54340000000000000000000000000058543500000000000000000000000000595436000000000000000000000000005a');

INSERT INTO public.events VALUES (1, '01a2c31c-2ef6-7041-8feb-4fc7add89d2e', '2026-12-29 18:42:13.871019+00', 1, NULL, '2026-12-29', 2, false, 'contract_listed', 'maker', 'exdate', '\xc3b241bb0fedf1c290a6bd262896e83830774d4e2a356dd8fb27d8f9fee57b70', '{"code":"ADHQ","share":"ADH","size":"100","class":"standard","parent":null,"action":null,"listed_on":null,"isin":null,"basket":null,"pays_dividends":false}');
INSERT INTO public.events VALUES (2, '01a2c31c-2ef7-738d-9b2a-446301d27e9a', '2026-12-29 18:42:13.871019+00', 1, NULL, '2026-12-29', 2, false, 'contract_listed', 'maker', 'exdate', '\x84984f0ff96c34352f8263bc1efb7ef14aee4f5378ab67f2a815c5e57b238edb', '{"code":"AMAQ","share":"AMA","size":"100","class":"standard","parent":null,"action":null,"listed_on":null,"isin":null,"basket":null,"pays_dividends":false}');
INSERT INTO public.events VALUES (3, '01a2c31c-2ef7-738d-9b2a-4464c0a509a0', '2026-12-29 18:42:13.871019+00', 1, NULL, '2026-12-29', 2, false, 'contract_listed', 'maker', 'exdate', '\xed5a705a4713a74ddb00db568d9bd6fcb9ee6bbccc876bfa03b20eb1474df0d3', '{"code":"ADWQ","share":"ADW","size":"100","class":"standard","parent":null,"action":null,"listed_on":null,"isin":null,"basket":null,"pays_dividends":false}');
INSERT INTO public.events VALUES (4, '01a2c31c-2ef7-738d-9b2a-44659a8e545e', '2026-12-29 18:42:13.871019+00', 1, NULL, '2026-12-29', 2, false, 'contract_listed', 'maker', 'exdate', '\xe8b421d1587d773d8a7280c68b8f39a039ad2e3c0a4e470d23ec220be4ea6e95', '{"code":"DTCQ","share":"DTC","size":"100","class":"standard","parent":null,"action":null,"listed_on":null,"isin":null,"basket":null,"pays_dividends":false}');
INSERT INTO public.events VALUES (5, '01a2c31c-2ef7-738d-9b2a-44660ac20ecf', '2026-12-29 18:42:13.871019+00', 1, NULL, '2026-12-29', 2, false, 'contract_listed', 'maker', 'exdate', '\xcc4293e42cf07aeaf1a2a9fac4d94efaefd2b528b4d9bf393a1d15a43eeab595', '{"code":"DTCC","share":"DTC","size":"1","class":"standard","parent":null,"action":null,"listed_on":null,"isin":null,"basket":null,"pays_dividends":true}');
INSERT INTO public.events VALUES (6, '01a2c31c-2ef7-738d-9b2a-4467a1aa5508', '2026-12-29 18:42:13.871019+00', 1, NULL, '2026-12-29', 1, true, 'file_imported', 'maker', 'exdate', '\x75184c544021347a8f293d816291fbd96c6b1b37b397348c1ea46bc45a6cd8d8', '{"table":"contracts","file":"contracts.csv","sha256":"fff788631bfe2ea1581bf2ddee39a3b8c5ef79fa81774154dbbb4a87157ef926","rows":5,"reading":{"form":"UTF-8 text, split at '',''","header_line":1,"columns":{"code":"code","pays_dividends":"pays_dividends","share":"share","size":"size"},"unused":[],"options":{},"left_out":{"filtered":0,"hidden":0,"totals":0,"unknown":0}},"imported":5,"lines":[]}');
INSERT INTO public.events VALUES (7, '01a2c31c-2fa0-725e-ae8b-1c14aa5c373f', '2026-12-29 18:42:14.037136+00', 7, NULL, '2010-04-08', 1, false, 'series_opened', 'maker', 'exdate', '\xe11f35b998d909ed1b4552b3167763c88ab83662471641662a8f7fa896179849', '{"share":"ADH","series":["ADHQ","call","2011-06-15","6.10"],"against":null,"digest":"732200d6ab6c72af9377e296f110b9292240a6a20098d49d9c9dc5bf6fb4ce8e"}');
INSERT INTO public.events VALUES (8, '01a2c31c-2fa0-725e-ae8b-1c152d726e4f', '2026-12-29 18:42:14.037136+00', 7, 7, '2010-04-08', 1, false, 'position_opened', 'maker', 'exdate', '\x3d3f38f4efded54918108d6e5aa08e08d2028ab801d0c9b58d5e3eb23eec3c3b', '{"holder":["M1","A"],"series":["ADHQ","call","2011-06-15","6.10"],"quantity":120}');
INSERT INTO public.events VALUES (9, '01a2c31c-2fa0-725e-ae8b-1c1667d634c5', '2026-12-29 18:42:14.037136+00', 7, 7, '2010-04-08', 1, false, 'position_opened', 'maker', 'exdate', '\xc3100ecf311c4b58a7039d0d8b2f5154a4ee678712e0c88065fa04160dc12fe2', '{"holder":["M3","E"],"series":["ADHQ","call","2011-06-15","6.10"],"quantity":-120}');
INSERT INTO public.events VALUES (10, '01a2c31c-2fa0-725e-ae8b-1c1730d1e012', '2026-12-29 18:42:14.037136+00', 7, NULL, '2010-04-08', 1, false, 'series_opened', 'maker', 'exdate', '\xa68e3c7866dbc1131b59d8b0a098636f9b3e251a6e80029aa72817bd896fb3a5', '{"share":"ADH","series":["ADHQ","future","2011-06-15",null],"against":null,"digest":"6987cdd4f55d910fdc918ea2ec65e296e4f7833aeb5172da23c40a163f4862ee"}');
INSERT INTO public.events VALUES (11, '01a2c31c-2fa0-725e-ae8b-1c1855ebbfdf', '2026-12-29 18:42:14.037136+00', 7, 10, '2010-04-08', 1, false, 'position_opened', 'maker', 'exdate', '\x57b7c0695ff723ced2a94efc74c75e25e8afb487e5d8df0757e5b2b38c7dcf26', '{"holder":["M1","A"],"series":["ADHQ","future","2011-06-15",null],"quantity":640}');
INSERT INTO public.events VALUES (12, '01a2c31c-2fa0-725e-ae8b-1c192988d022', '2026-12-29 18:42:14.037136+00', 7, 10, '2010-04-08', 1, false, 'position_opened', 'maker', 'exdate', '\x838399a4fe2cb118e4669799b79eaeea81b95b34a8d6cb44ec049189508d322e', '{"holder":["M1","B"],"series":["ADHQ","future","2011-06-15",null],"quantity":215}');
INSERT INTO public.events VALUES (13, '01a2c31c-2fa0-725e-ae8b-1c1ac138da81', '2026-12-29 18:42:14.037136+00', 7, 10, '2010-04-08', 1, false, 'position_opened', 'maker', 'exdate', '\xd07e62ae58625418109873f83d07a3f1185643f76e3c40743bcffc8db03e29b7', '{"holder":["M2","C"],"series":["ADHQ","future","2011-06-15",null],"quantity":-855}');
INSERT INTO public.events VALUES (14, '01a2c31c-2fa0-725e-ae8b-1c1b99a868e2', '2026-12-29 18:42:14.037136+00', 7, NULL, '2010-04-08', 1, false, 'series_opened', 'maker', 'exdate', '\x31dcac3a01b8dbeebf550a16e8684b14f7c634a4b309bd21d36cba44c5e742e2', '{"share":"ADW","series":["ADWQ","call","2011-12-15","0.20"],"against":null,"digest":"75b7f9e96880384c6143992925991ac71694a41a087c0b4925de779a5f9841ef"}');
INSERT INTO public.events VALUES (15, '01a2c31c-2fa0-725e-ae8b-1c1c6b712878', '2026-12-29 18:42:14.037136+00', 7, 14, '2010-04-08', 1, false, 'position_opened', 'maker', 'exdate', '\xf832d061b17eaa1a7fc1c89ec87cee8b468115d4d31f593f5215d6a9c4642e36', '{"holder":["M1","B"],"series":["ADWQ","call","2011-12-15","0.20"],"quantity":12}');
INSERT INTO public.events VALUES (16, '01a2c31c-2fa0-725e-ae8b-1c1d3b82c349', '2026-12-29 18:42:14.037136+00', 7, 14, '2010-04-08', 1, false, 'position_opened', 'maker', 'exdate', '\xf1f8610b74ff7fbd60686fe4b311ee555f89020770568168c9b6e83af6233c2c', '{"holder":["M3","E"],"series":["ADWQ","call","2011-12-15","0.20"],"quantity":-12}');
INSERT INTO public.events VALUES (17, '01a2c31c-2fa0-725e-ae8b-1c1ea6d15ecf', '2026-12-29 18:42:14.037136+00', 7, NULL, '2010-04-08', 1, false, 'series_opened', 'maker', 'exdate', '\xdeef58877c5f868c2c90d22443fd2abba0f1a7cad745365e6a4b5381e570210a', '{"share":"ADW","series":["ADWQ","future","2011-12-15",null],"against":null,"digest":"44382a75277365fddcd91689d3fa7f8367c5f8afb64129ecd5d4b0318aec5a75"}');
INSERT INTO public.events VALUES (18, '01a2c31c-2fa0-725e-ae8b-1c1f47653a52', '2026-12-29 18:42:14.037136+00', 7, 17, '2010-04-08', 1, false, 'position_opened', 'maker', 'exdate', '\xd8b0d394e0b233acd34942715c5c56981820b28592d174979bbc43e0b378c571', '{"holder":["M1","A"],"series":["ADWQ","future","2011-12-15",null],"quantity":25}');
INSERT INTO public.events VALUES (19, '01a2c31c-2fa0-725e-ae8b-1c203148d3fc', '2026-12-29 18:42:14.037136+00', 7, 17, '2010-04-08', 1, false, 'position_opened', 'maker', 'exdate', '\x33d55ae1c4de3b810984d2fd4f1fbcf539ae5766674eea5630e93f57791df1bd', '{"holder":["M2","C"],"series":["ADWQ","future","2011-12-15",null],"quantity":8}');
INSERT INTO public.events VALUES (20, '01a2c31c-2fa0-725e-ae8b-1c2155f592ad', '2026-12-29 18:42:14.037136+00', 7, 17, '2010-04-08', 1, false, 'position_opened', 'maker', 'exdate', '\xefb21bdcbfa61a37ec59d4ae4e776d79ff2354dfaa8c5c5ab5f62409c2b3f097', '{"holder":["M2","D"],"series":["ADWQ","future","2011-12-15",null],"quantity":-3}');
INSERT INTO public.events VALUES (21, '01a2c31c-2fa0-725e-ae8b-1c220c3df88e', '2026-12-29 18:42:14.037136+00', 7, 17, '2010-04-08', 1, false, 'position_opened', 'maker', 'exdate', '\x98a87b63387f85b14d5d2143257a69325700bd8802dcaaded07136bc86ac52ff', '{"holder":["M3","E"],"series":["ADWQ","future","2011-12-15",null],"quantity":-30}');
INSERT INTO public.events VALUES (22, '01a2c31c-2fa0-725e-ae8b-1c23a175aba8', '2026-12-29 18:42:14.037136+00', 7, NULL, '2010-04-08', 1, false, 'series_opened', 'maker', 'exdate', '\x9491672400abe8a3d19d82f4845b659dfab45a86fa2a6e504444ff68f5da014a', '{"share":"AMA","series":["AMAQ","future","2011-06-15",null],"against":null,"digest":"68691a966c3953afe0c4ece9fbeb9a6ea81eba41228501d34360a9db1981d016"}');
INSERT INTO public.events VALUES (23, '01a2c31c-2fa1-7457-b8a6-fde08811e4d5', '2026-12-29 18:42:14.037136+00', 7, 22, '2010-04-08', 1, false, 'position_opened', 'maker', 'exdate', '\x900591c9dd5c6ce1139cc7707f7d861e4115dba25759ae1349260b8941fa382a', '{"holder":["M1","A"],"series":["AMAQ","future","2011-06-15",null],"quantity":10}');
INSERT INTO public.events VALUES (24, '01a2c31c-2fa1-7457-b8a6-fde1e27f8693', '2026-12-29 18:42:14.037136+00', 7, 22, '2010-04-08', 1, false, 'position_opened', 'maker', 'exdate', '\x879ec96fa7f0e82683717f9b11bb07cfa18fd6cdd3c22cf552d2e8e3e1c226ca', '{"holder":["M1","B"],"series":["AMAQ","future","2011-06-15",null],"quantity":10}');
INSERT INTO public.events VALUES (25, '01a2c31c-2fa1-7457-b8a6-fde2b0db22db', '2026-12-29 18:42:14.037136+00', 7, 22, '2010-04-08', 1, false, 'position_opened', 'maker', 'exdate', '\x0de6c478d652cbb74a9beb720b57ebcea4e1aed9a085e21800403ac291de4fcb', '{"holder":["M2","C"],"series":["AMAQ","future","2011-06-15",null],"quantity":10}');
INSERT INTO public.events VALUES (26, '01a2c31c-2fa1-7457-b8a6-fde31c5b84a9', '2026-12-29 18:42:14.037136+00', 7, 22, '2010-04-08', 1, false, 'position_opened', 'maker', 'exdate', '\xb5a2a400483ade51db434a6c34454753d6140663bc97e3d26f18b43ebe7aec7a', '{"holder":["M3","E"],"series":["AMAQ","future","2011-06-15",null],"quantity":-30}');
INSERT INTO public.events VALUES (27, '01a2c31c-2fa1-7457-b8a6-fde46327023c', '2026-12-29 18:42:14.037136+00', 7, NULL, '2010-04-08', 1, false, 'series_opened', 'maker', 'exdate', '\xcc801eaefe64a98919b78dd04041778e6f95dd0182af4ab64334ededb439d3d6', '{"share":"AMA","series":["AMAQ","put","2011-06-15","1.80"],"against":null,"digest":"8ea9caff7f1cb5ae47ddd248ce35bda1f9b6b6fe8b8fa259433fb9236c990ccd"}');
INSERT INTO public.events VALUES (28, '01a2c31c-2fa1-7457-b8a6-fde5af945e69', '2026-12-29 18:42:14.037136+00', 7, 27, '2010-04-08', 1, false, 'position_opened', 'maker', 'exdate', '\x94c31bea45d8c6b35d8b1da09cd67f3e4dc9f36a4e5cfbd9c6734fe6ce4b212c', '{"holder":["M2","D"],"series":["AMAQ","put","2011-06-15","1.80"],"quantity":75}');
INSERT INTO public.events VALUES (29, '01a2c31c-2fa1-7457-b8a6-fde6162324cd', '2026-12-29 18:42:14.037136+00', 7, 27, '2010-04-08', 1, false, 'position_opened', 'maker', 'exdate', '\x7445f4dfb1b7b6185b0f59516c664d9d2bbc1d9830e0cadfdb445d2ed2aef3fa', '{"holder":["M3","E"],"series":["AMAQ","put","2011-06-15","1.80"],"quantity":-75}');
INSERT INTO public.events VALUES (30, '01a2c31c-2fa1-7457-b8a6-fde7b6c9d0a1', '2026-12-29 18:42:14.037136+00', 7, NULL, '2010-04-08', 1, false, 'series_opened', 'maker', 'exdate', '\xea86d49de55b05e57a1eeacc8858a10d56a08b7f1b437dfa11e8a28bcafd7bea', '{"share":"DTC","series":["DTCC","cfd",null,null],"against":null,"digest":"5fa4a8f1747f3a6005b278c43db74995b946a1c62d7d57a6ba3e079245740815"}');
INSERT INTO public.events VALUES (31, '01a2c31c-2fa1-7457-b8a6-fde857bbc922', '2026-12-29 18:42:14.037136+00', 7, 30, '2010-04-08', 1, false, 'position_opened', 'maker', 'exdate', '\xd7b06d63810f1f2d77966837889f81616d663967788120b27593007c048846ed', '{"holder":["M1","B"],"series":["DTCC","cfd",null,null],"quantity":4500}');
INSERT INTO public.events VALUES (32, '01a2c31c-2fa1-7457-b8a6-fde96cd7964b', '2026-12-29 18:42:14.037136+00', 7, 30, '2010-04-08', 1, false, 'position_opened', 'maker', 'exdate', '\xa968810990e18c085303abc2fc827c1fc0aee744c55a55742b9566bcb667c90a', '{"holder":["M3","E"],"series":["DTCC","cfd",null,null],"quantity":-4500}');
INSERT INTO public.events VALUES (33, '01a2c31c-2fa1-7457-b8a6-fdeaea505101', '2026-12-29 18:42:14.037136+00', 7, NULL, '2010-04-08', 1, false, 'series_opened', 'maker', 'exdate', '\x4f8bb20a1304902a9d945b052afb63c902c4c11c37cc846cf7fc6d7a0643103e', '{"share":"DTC","series":["DTCQ","call","2014-09-18","56.08"],"against":null,"digest":"a854c37d6355617d1a8d12cdc2d0e0e06e223a7af46909f14b4f352de01f1664"}');
INSERT INTO public.events VALUES (34, '01a2c31c-2fa1-7457-b8a6-fdeb741af41b', '2026-12-29 18:42:14.037136+00', 7, 33, '2010-04-08', 1, false, 'position_opened', 'maker', 'exdate', '\x371bee0276f7ae6f0fb28638c5180126c3c1057253c3df8006620d842024f15a', '{"holder":["M2","D"],"series":["DTCQ","call","2014-09-18","56.08"],"quantity":90}');
INSERT INTO public.events VALUES (35, '01a2c31c-2fa1-7457-b8a6-fdec24d699c1', '2026-12-29 18:42:14.037136+00', 7, 33, '2010-04-08', 1, false, 'position_opened', 'maker', 'exdate', '\x2fa48e49162d4b6ea1a47bf53bd7c288bb028a7bbdb1a5068488d89316744511', '{"holder":["M3","E"],"series":["DTCQ","call","2014-09-18","56.08"],"quantity":-90}');
INSERT INTO public.events VALUES (36, '01a2c31c-2fa1-7457-b8a6-fded7b035df7', '2026-12-29 18:42:14.037136+00', 7, NULL, '2010-04-08', 1, false, 'series_opened', 'maker', 'exdate', '\x27b1de85a86ce50c85d187cbf30050ea677bdd128190fc86e88912bd41c29bee', '{"share":"DTC","series":["DTCQ","future","2014-09-18",null],"against":null,"digest":"d6c0b8ea905c442fce70dd9cb058bd0796c422abf5c6c8550542fa507b221530"}');
INSERT INTO public.events VALUES (37, '01a2c31c-2fa1-7457-b8a6-fdee5d712063', '2026-12-29 18:42:14.037136+00', 7, 36, '2010-04-08', 1, false, 'position_opened', 'maker', 'exdate', '\x22b68e7f188cfbdd856e7df8964d99597c5bc8b1672f7b2342e898672d58c072', '{"holder":["M1","A"],"series":["DTCQ","future","2014-09-18",null],"quantity":300}');
INSERT INTO public.events VALUES (38, '01a2c31c-2fa1-7457-b8a6-fdeff6bcb55e', '2026-12-29 18:42:14.037136+00', 7, 36, '2010-04-08', 1, false, 'position_opened', 'maker', 'exdate', '\xa0bc62b15796ff60cce240f4271bd47d0a1ea7ed663509b60bd3664195f1a8cd', '{"holder":["M2","C"],"series":["DTCQ","future","2014-09-18",null],"quantity":-300}');
INSERT INTO public.events VALUES (39, '01a2c31c-2fa1-7457-b8a6-fdf02fc50aaa', '2026-12-29 18:42:14.037136+00', 7, NULL, '2026-12-29', 1, true, 'file_imported', 'maker', 'exdate', '\x4ae3fe8fc7c3882cd496602a04c674cdb0ec1296d44f5b9df53302e49cc2aa23', '{"table":"positions","file":"positions.csv","sha256":"50017cc0bdacbc4a426cefdc9ec20822b9aac8838a7a22060c30de4695ebc3ea","rows":23,"reading":{"form":"UTF-8 text, split at '',''","header_line":1,"columns":{"account":"account","contract":"contract","expiry":"expiry","kind":"kind","member":"member","quantity":"quantity","strike":"strike"},"unused":[],"options":{},"left_out":{"filtered":0,"hidden":0,"totals":0,"unknown":0}},"imported":23,"lines":[]}');
INSERT INTO public.events VALUES (40, '01a2c31c-30b8-73f4-9a61-836bf3e4b938', '2026-12-29 18:42:14.32092+00', 40, NULL, '2010-04-09', 2, true, 'action_announced', 'maker', 'exdate', '\x1b21302a690dd5169bf8fb4f177306673e5811b84921cc07790b0f0d3af6818d', '{"terms":{"id":"F4237","share":"ADH","kind":"capital_reduction","amount":"0.135","dividend":"0.00","ex_date":"2010-04-12","announced":null,"isin":null,"method":null,"allocation":"market","ratio_decimals":null,"strike_decimals":2,"size_decimals":0,"new_codes":{}},"ldt":"2010-04-09","source":{"name":"notice.txt","sha256":"675ce6a94820bf66fafab635c09b36345598f69a1d76e0d885511705ae46f60c","words":{}}}');
INSERT INTO public.events VALUES (41, '01a2c31c-3117-71d0-9ba1-19bd94156c31', '2026-12-29 18:42:14.418341+00', 41, NULL, '2011-09-30', 2, true, 'action_announced', 'maker', 'exdate', '\x3e981bc9eb618429c79880dcf43b34e754e55c6501e5b8476479ff6f50cffe57', '{"terms":{"id":"F4975","share":"ADW","kind":"rights_issue","held":"100","new":"112.145","price":"0.10","excluded":"0.00","ex_date":"2011-10-03","announced":null,"isin":null,"method":null,"allocation":"market","ratio_decimals":null,"strike_decimals":2,"size_decimals":0,"new_codes":{"ADWQ":"ADWX"}},"ldt":"2011-09-30","source":null}');
INSERT INTO public.events VALUES (42, '01a2c31c-317a-77d8-84db-e1f0f4f8ddc1', '2026-12-29 18:42:14.515128+00', 42, NULL, '2011-09-30', 1, true, 'nomination_recorded', 'maker', 'exdate', '\xabfebe8dd271f6902eeddc14a452550554200310f7ae3e6046b288e1cf1e1e88', '{"action":"F4975","share":"ADW","member":"M2","principal":"HOUSE","date":"2011-09-30"}');
INSERT INTO public.events VALUES (43, '01a2c31c-31e0-76e9-bb5a-d8970e78f9f9', '2026-12-29 18:42:14.610997+00', 43, NULL, '2011-09-30', 1, true, 'close_recorded', 'maker', 'exdate', '\x338850bdc4804f8d6189d93334cb2141bf6cbe72e2424ca2f6bca374024c29ce', '{"share":"ADW","date":"2011-09-30","price":"0.20","confirmed":false,"reason":null}');
INSERT INTO public.events VALUES (44, '01a2c31c-3237-7018-b9b6-f4990756793b', '2026-12-29 18:42:14.704505+00', 44, NULL, '2010-04-09', 1, true, 'close_recorded', 'maker', 'exdate', '\xe192e289661cb9ea7f7aac8d575c6f2aff025dfa98cb46503e6d784169602659', '{"share":"ADH","date":"2010-04-09","price":"6.10","confirmed":false,"reason":null}');
INSERT INTO public.events VALUES (45, '01a2c31c-328a-73bd-a4d8-a506e6cb0883', '2026-12-29 18:42:14.788566+00', 45, NULL, '2010-04-08', 1, true, 'book_sealed', 'maker', 'exdate', '\xd88e4be11125562feb14f166d7ea3b24f6e0d61355eb0af2079a69aefe4cd17c', '{"date":"2010-04-08","reason":null}');
INSERT INTO public.events VALUES (46, '01a2c31c-32ee-701b-9f90-2116236a46b9', '2026-12-29 18:42:14.87202+00', 46, NULL, '2010-04-12', 2, false, 'action_applied', 'maker', 'exdate', '\x8c57a789c9377abf063a21749f990f43969f4f5a91101695a91184247f870ad7', '{"rules":2,"terms":{"id":"F4237","share":"ADH","kind":"capital_reduction","amount":"0.135","dividend":"0.00","ex_date":"2010-04-12","announced":null,"isin":null,"method":null,"allocation":"market","ratio_decimals":null,"strike_decimals":2,"size_decimals":0,"new_codes":{}},"ldt":"2010-04-09","close":"6.10","principals":{},"digest":"00cefa0b0dd37fef8eaa4f633c5dbeee4f00497639bbf4ce80f55339915ba858","treatment":{"scale":{"ratio":"1193/1220","method":"position"}},"figures":{"adjusted":"5.965","close":"6.10","futures_factor":"1.02263202011735","options_factor":"0.97786885245902","spot":"6.10"},"series":[{"from":["ADHQ","call","2011-06-15","6.10"],"to":["ADHQ","call","2011-06-15","5.97"],"value":null,"factor":"1220/1193","before":120,"after":123},{"from":["ADHQ","future","2011-06-15",null],"to":["ADHQ","future","2011-06-15",null],"value":null,"factor":"1220/1193","before":855,"after":874}],"baskets":[]}');
INSERT INTO public.events VALUES (47, '01a2c31c-32ee-701b-9f90-21174645d0e1', '2026-12-29 18:42:14.87202+00', 46, 46, '2010-04-12', 1, false, 'position_closed_out', 'maker', 'exdate', '\x70be33e642444b740f82634e9b84f6b53ba1d9d945dce6dad2b010be84ece388', '{"holder":["M1","A"],"series":["ADHQ","call","2011-06-15","6.10"],"quantity":-120}');
INSERT INTO public.events VALUES (48, '01a2c31c-32ee-701b-9f90-2118a7a3aad0', '2026-12-29 18:42:14.87202+00', 46, 46, '2010-04-12', 1, false, 'position_reopened', 'maker', 'exdate', '\xb56d6fd7f4ad9b8f78c1f8550b2906c3365d1b48721306de0cfba0faae246ef4', '{"holder":["M1","A"],"series":["ADHQ","call","2011-06-15","5.97"],"quantity":123}');
INSERT INTO public.events VALUES (49, '01a2c31c-32ee-701b-9f90-21190fcf120e', '2026-12-29 18:42:14.87202+00', 46, 46, '2010-04-12', 1, false, 'position_closed_out', 'maker', 'exdate', '\xaeb093a233a5fed7096c2a087de7b3a5769e9f30467c464b9222a543b10fbed0', '{"holder":["M3","E"],"series":["ADHQ","call","2011-06-15","6.10"],"quantity":120}');
INSERT INTO public.events VALUES (50, '01a2c31c-32ee-701b-9f90-211a125d0c60', '2026-12-29 18:42:14.87202+00', 46, 46, '2010-04-12', 1, false, 'position_reopened', 'maker', 'exdate', '\xcbbde307f237dca70bcce2835e261bd246d5ddc8cbf2bbfb9b2b918709dbead2', '{"holder":["M3","E"],"series":["ADHQ","call","2011-06-15","5.97"],"quantity":-123}');
INSERT INTO public.events VALUES (51, '01a2c31c-32ee-701b-9f90-211ba2f28f84', '2026-12-29 18:42:14.87202+00', 46, 46, '2010-04-12', 1, false, 'position_adjusted', 'maker', 'exdate', '\xdc36b653afa9cf4b81b626ea7b0138411b98d8130602a4e4f84885073c8ff850', '{"holder":["M1","A"],"series":["ADHQ","future","2011-06-15",null],"quantity":14}');
INSERT INTO public.events VALUES (52, '01a2c31c-32ee-701b-9f90-211c64a14ab0', '2026-12-29 18:42:14.87202+00', 46, 46, '2010-04-12', 1, false, 'position_adjusted', 'maker', 'exdate', '\x00ad3921697b2f87a848a96ec0f5fe79ea3d7c2a62c00393bd86424d75256f92', '{"holder":["M1","B"],"series":["ADHQ","future","2011-06-15",null],"quantity":5}');
INSERT INTO public.events VALUES (53, '01a2c31c-32ee-701b-9f90-211df0d76aec', '2026-12-29 18:42:14.87202+00', 46, 46, '2010-04-12', 1, false, 'position_adjusted', 'maker', 'exdate', '\x0da35928b725851f8936a643fd120a530b8952d69658903e0d9de2248121fb5b', '{"holder":["M2","C"],"series":["ADHQ","future","2011-06-15",null],"quantity":-19}');
INSERT INTO public.events VALUES (54, '01a2c31c-32ee-701b-9f90-211e51b08073', '2026-12-29 18:42:14.87202+00', 46, NULL, '2026-12-29', 1, true, 'command_confirmed', 'maker', 'exdate', '\x3b36c255fa624f616771f310be80740e4c06fbfaaab4a3b7f50a5a380303ecae', '{"accepted":[{"name":"not_sealed","detail":"the book is sealed only up to 2010-04-08, so the trades of 2010-04-09 may not all be in"}]}');
INSERT INTO public.events VALUES (55, '01a2c31c-3367-7111-bab2-4931a9ded7df', '2026-12-29 18:42:14.98996+00', 55, NULL, '2010-04-12', 1, false, 'book_restated', 'maker', 'exdate', '\x693582e2efaecf606e9532436fe10c1dac382d08e89835c3780ff911fdb8a46b', '{"action":"F4237","reason":"typo"}');
INSERT INTO public.events VALUES (56, '01a2c31c-3367-7111-bab2-4932c7d9abe9', '2026-12-29 18:42:14.98996+00', 55, 55, '2010-04-12', 1, false, 'event_undone', 'maker', 'exdate', '\x725dd825a75959b27c1f77ec2a7e93e4c3d6f44b606287b7d10f21be5f5d2c32', '{"seq":46,"share":"ADH","action":"F4237","deal":null}');
INSERT INTO public.events VALUES (57, '01a2c31c-3367-7111-bab2-493344d4c71b', '2026-12-29 18:42:14.98996+00', 55, 56, '2010-04-12', 1, false, 'entry_reversed', 'maker', 'exdate', '\x933f120c8c6c1aeda635def9aef4895133eb255011c54a57f780e2f2374ff8ba', '{"holder":["M1","A"],"series":["ADHQ","call","2011-06-15","5.97"],"quantity":-123}');
INSERT INTO public.events VALUES (58, '01a2c31c-3367-7111-bab2-493459f88f79', '2026-12-29 18:42:14.98996+00', 55, 56, '2010-04-12', 1, false, 'entry_reversed', 'maker', 'exdate', '\x0957d099e7a83925140ecaf657c784e72dbcff9b549fa919961f63c49705b33e', '{"holder":["M3","E"],"series":["ADHQ","call","2011-06-15","5.97"],"quantity":123}');
INSERT INTO public.events VALUES (59, '01a2c31c-3367-7111-bab2-4935c53514b4', '2026-12-29 18:42:14.98996+00', 55, 56, '2010-04-12', 1, false, 'entry_reversed', 'maker', 'exdate', '\xb54f2c4535755040ecd036a3c3f1b7c7ea48226b461de8a295569728c9b38cd5', '{"holder":["M1","A"],"series":["ADHQ","call","2011-06-15","6.10"],"quantity":120}');
INSERT INTO public.events VALUES (60, '01a2c31c-3367-7111-bab2-4936ec2962bc', '2026-12-29 18:42:14.98996+00', 55, 56, '2010-04-12', 1, false, 'entry_reversed', 'maker', 'exdate', '\x783f25831d40e7dca3634d31acfbccef1eb48dd0ff3008850c7495df99e1cbe9', '{"holder":["M3","E"],"series":["ADHQ","call","2011-06-15","6.10"],"quantity":-120}');
INSERT INTO public.events VALUES (61, '01a2c31c-3367-7111-bab2-4937658a5c5d', '2026-12-29 18:42:14.98996+00', 55, 56, '2010-04-12', 1, false, 'entry_reversed', 'maker', 'exdate', '\x3ea8f66a750094dec60fc984fa520a68e18f3c4df6eb2d6c7f31d95517385596', '{"holder":["M1","A"],"series":["ADHQ","future","2011-06-15",null],"quantity":-14}');
INSERT INTO public.events VALUES (62, '01a2c31c-3367-7111-bab2-4938de42be83', '2026-12-29 18:42:14.98996+00', 55, 56, '2010-04-12', 1, false, 'entry_reversed', 'maker', 'exdate', '\x428e8327d1b31389258d802b2fc31196bfe2e0c7e24520f1460856c0c5e63056', '{"holder":["M1","B"],"series":["ADHQ","future","2011-06-15",null],"quantity":-5}');
INSERT INTO public.events VALUES (63, '01a2c31c-3367-7111-bab2-49399b1e7a47', '2026-12-29 18:42:14.98996+00', 55, 56, '2010-04-12', 1, false, 'entry_reversed', 'maker', 'exdate', '\x2b768fba51d621759eb5a00f9c135e83801d23d77b0cf8032eb7c2ea0a7b7e67', '{"holder":["M2","C"],"series":["ADHQ","future","2011-06-15",null],"quantity":19}');
INSERT INTO public.events VALUES (64, '01a2c31c-3367-7111-bab2-493a78a59054', '2026-12-29 18:42:14.98996+00', 55, 55, '2010-04-09', 1, false, 'close_recorded', 'maker', 'exdate', '\x1ecf357daffc3da822dcab40b6b84524dfb15a6a2471da5d54c9a1742d77622f', '{"share":"ADH","date":"2010-04-09","price":"6.20","confirmed":false,"reason":"typo"}');
INSERT INTO public.events VALUES (65, '01a2c31c-3367-7111-bab2-493b56e9de57', '2026-12-29 18:42:14.98996+00', 55, NULL, '2010-04-12', 2, false, 'action_applied', 'maker', 'exdate', '\x9a8ad6fc6f4aa23c3e168a7c4f13e1f04897eb3e9b6dd78c13762411b16256a9', '{"rules":2,"terms":{"id":"F4237","share":"ADH","kind":"capital_reduction","amount":"0.135","dividend":"0.00","ex_date":"2010-04-12","announced":null,"isin":null,"method":null,"allocation":"market","ratio_decimals":null,"strike_decimals":2,"size_decimals":0,"new_codes":{}},"ldt":"2010-04-09","close":"6.20","principals":{},"digest":"4beaf5a3de0333224d74760d759a952af7ae655e47ce50f28edb7b55e1667b46","treatment":{"scale":{"ratio":"1213/1240","method":"position"}},"figures":{"adjusted":"6.065","close":"6.20","futures_factor":"1.02225886232481","options_factor":"0.97822580645161","spot":"6.20"},"series":[{"from":["ADHQ","call","2011-06-15","6.10"],"to":["ADHQ","call","2011-06-15","5.97"],"value":null,"factor":"1240/1213","before":120,"after":123},{"from":["ADHQ","future","2011-06-15",null],"to":["ADHQ","future","2011-06-15",null],"value":null,"factor":"1240/1213","before":855,"after":874}],"baskets":[]}');
INSERT INTO public.events VALUES (66, '01a2c31c-3367-7111-bab2-493cf60585d2', '2026-12-29 18:42:14.98996+00', 55, 65, '2010-04-12', 1, false, 'position_closed_out', 'maker', 'exdate', '\x07a92c3fa37e690afc1560407f7b8e40167c26e792fae9aa2e2dcf0e7b6b0a2f', '{"holder":["M1","A"],"series":["ADHQ","call","2011-06-15","6.10"],"quantity":-120}');
INSERT INTO public.events VALUES (67, '01a2c31c-3367-7111-bab2-493d62180c66', '2026-12-29 18:42:14.98996+00', 55, 65, '2010-04-12', 1, false, 'position_reopened', 'maker', 'exdate', '\x52ce5473976f7817bdf1604cc5ef5ca086d7145d7414bceb13d2e1dcde1bcd4a', '{"holder":["M1","A"],"series":["ADHQ","call","2011-06-15","5.97"],"quantity":123}');
INSERT INTO public.events VALUES (68, '01a2c31c-3367-7111-bab2-493e4b06535d', '2026-12-29 18:42:14.98996+00', 55, 65, '2010-04-12', 1, false, 'position_closed_out', 'maker', 'exdate', '\x2ad60a3948c5e728cd9715de59cad7b263c4d0bb8299c303bed4e835fd01d296', '{"holder":["M3","E"],"series":["ADHQ","call","2011-06-15","6.10"],"quantity":120}');
INSERT INTO public.events VALUES (69, '01a2c31c-3367-7111-bab2-493f1cf83914', '2026-12-29 18:42:14.98996+00', 55, 65, '2010-04-12', 1, false, 'position_reopened', 'maker', 'exdate', '\xfb94a0dfdfccb946f41f1c724a9b1fba5ac11a649203f9553e6e8cef37367a92', '{"holder":["M3","E"],"series":["ADHQ","call","2011-06-15","5.97"],"quantity":-123}');
INSERT INTO public.events VALUES (70, '01a2c31c-3367-7111-bab2-494067d913dd', '2026-12-29 18:42:14.98996+00', 55, 65, '2010-04-12', 1, false, 'position_adjusted', 'maker', 'exdate', '\xb62aa5423e2f4be3340436be5a6caa5b837bb3c9aa02b0c49e530485f2686e19', '{"holder":["M1","A"],"series":["ADHQ","future","2011-06-15",null],"quantity":14}');
INSERT INTO public.events VALUES (71, '01a2c31c-3367-7111-bab2-49411d3726ba', '2026-12-29 18:42:14.98996+00', 55, 65, '2010-04-12', 1, false, 'position_adjusted', 'maker', 'exdate', '\xf769c0ec32c720e5a23e6f700731ebb64740f7c2a12a6668fbb3c4017848cfb9', '{"holder":["M1","B"],"series":["ADHQ","future","2011-06-15",null],"quantity":5}');
INSERT INTO public.events VALUES (72, '01a2c31c-3367-7111-bab2-494287141307', '2026-12-29 18:42:14.98996+00', 55, 65, '2010-04-12', 1, true, 'position_adjusted', 'maker', 'exdate', '\x573ee2f792a311404e9c773906108849af9955e48003d0c88349c7bb0611e4c8', '{"holder":["M2","C"],"series":["ADHQ","future","2011-06-15",null],"quantity":-19}');
INSERT INTO public.events VALUES (73, '01a2c31c-33db-70de-a2e9-6cf8e742322a', '2026-12-29 18:42:15.123992+00', 73, NULL, '2011-09-30', 1, true, 'book_sealed', 'maker', 'exdate', '\x6300165962446c790f83ba41c14c5ba78beb757f3f2cba6cdaaa14401101dbbb', '{"date":"2011-09-30","reason":null}');
INSERT INTO public.events VALUES (74, '01a2c31c-3450-754f-bc79-a0bc0ff7b255', '2026-12-29 18:42:15.226986+00', 74, NULL, '2011-10-03', 2, false, 'action_applied', 'maker', 'exdate', '\x3e2a7247eec915437a5faeea7ed83d70e1cad0740f1879dc8aae73195bf029bc', '{"rules":2,"terms":{"id":"F4975","share":"ADW","kind":"rights_issue","held":"100","new":"112.145","price":"0.10","excluded":"0.00","ex_date":"2011-10-03","announced":null,"isin":null,"method":null,"allocation":"market","ratio_decimals":null,"strike_decimals":2,"size_decimals":0,"new_codes":{"ADWQ":"ADWX"}},"ldt":"2011-09-30","close":"0.20","principals":{"M2":"HOUSE"},"digest":"5d59ca3fd2e2a7a15b69f2b7fd9f3f43e40122d0cda577c0d14648f7a569f617","treatment":{"scale":{"ratio":"62429/84858","method":"size"}},"figures":{"close":"0.20","csm":"1.35927213314325","irv":"0.04713757100097","top":"0.14713757100097"},"series":[{"from":["ADWQ","call","2011-12-15","0.20"],"to":["ADWX","call","2011-12-15","0.15"],"value":null,"factor":"1","before":12,"after":12},{"from":["ADWQ","future","2011-12-15",null],"to":["ADWX","future","2011-12-15",null],"value":null,"factor":"1","before":33,"after":33}],"baskets":[]}');
INSERT INTO public.events VALUES (75, '01a2c31c-3450-754f-bc79-a0bd6226d9c8', '2026-12-29 18:42:15.226986+00', 74, 74, '2011-10-03', 2, false, 'contract_listed', 'maker', 'exdate', '\xe009bdddf193b6b7db35363847433740b7783bb9a5181dab5ed92e4c7353e49c', '{"code":"ADWX","share":"ADW","size":"136","class":"temporary","parent":"ADWQ","action":"F4975","listed_on":"2011-10-03","isin":null,"basket":null,"pays_dividends":false}');
INSERT INTO public.events VALUES (76, '01a2c31c-3450-754f-bc79-a0be26797465', '2026-12-29 18:42:15.226986+00', 74, 74, '2011-10-03', 1, false, 'position_closed_out', 'maker', 'exdate', '\x60a4a0a37a37e96b2037c7cc47a7546795b5a5e26b916ec8d6ad4ceabd4d71c4', '{"holder":["M1","B"],"series":["ADWQ","call","2011-12-15","0.20"],"quantity":-12}');
INSERT INTO public.events VALUES (77, '01a2c31c-3450-754f-bc79-a0bf20f6e7ae', '2026-12-29 18:42:15.226986+00', 74, 74, '2011-10-03', 1, false, 'position_reopened', 'maker', 'exdate', '\x9d42c4c7fc83e94497112c674318d485d04dc310130930a2e1eecb4c4698397d', '{"holder":["M1","B"],"series":["ADWX","call","2011-12-15","0.15"],"quantity":12}');
INSERT INTO public.events VALUES (78, '01a2c31c-3450-754f-bc79-a0c0846a2888', '2026-12-29 18:42:15.226986+00', 74, 74, '2011-10-03', 1, false, 'position_closed_out', 'maker', 'exdate', '\x2b068064a3488b576b0c54eac90674ef18bf7cacd4b2cf14d833098a6d7a29b3', '{"holder":["M3","E"],"series":["ADWQ","call","2011-12-15","0.20"],"quantity":12}');
INSERT INTO public.events VALUES (79, '01a2c31c-3450-754f-bc79-a0c17e199be6', '2026-12-29 18:42:15.226986+00', 74, 74, '2011-10-03', 1, false, 'position_reopened', 'maker', 'exdate', '\x1ea6dc3dfe1fc744e2caee2823d68e39e91f201dbe92d18308a0717ee051ee65', '{"holder":["M3","E"],"series":["ADWX","call","2011-12-15","0.15"],"quantity":-12}');
INSERT INTO public.events VALUES (80, '01a2c31c-3450-754f-bc79-a0c21a780fd3', '2026-12-29 18:42:15.226986+00', 74, 74, '2011-10-03', 1, false, 'position_closed_out', 'maker', 'exdate', '\x1156980559678a8911a338b649ad9c904750e1b852eb96198a67d5446f2423c9', '{"holder":["M1","A"],"series":["ADWQ","future","2011-12-15",null],"quantity":-25}');
INSERT INTO public.events VALUES (81, '01a2c31c-3450-754f-bc79-a0c35d0f8a59', '2026-12-29 18:42:15.226986+00', 74, 74, '2011-10-03', 1, false, 'position_reopened', 'maker', 'exdate', '\x5cfa7f8708f81b68f68fffac783e73e67b910c6159aa9d44b311c783e34fc8ec', '{"holder":["M1","A"],"series":["ADWX","future","2011-12-15",null],"quantity":25}');
INSERT INTO public.events VALUES (82, '01a2c31c-3450-754f-bc79-a0c4b611d582', '2026-12-29 18:42:15.226986+00', 74, 74, '2011-10-03', 1, false, 'position_closed_out', 'maker', 'exdate', '\x1e9a1c4d833f6d841ef67e90c4ed50d28479bb60ac31d23c386159372e705467', '{"holder":["M2","C"],"series":["ADWQ","future","2011-12-15",null],"quantity":-8}');
INSERT INTO public.events VALUES (83, '01a2c31c-3450-754f-bc79-a0c5669bf0f2', '2026-12-29 18:42:15.226986+00', 74, 74, '2011-10-03', 1, false, 'position_reopened', 'maker', 'exdate', '\xd8d55edc2415b6101c31d6991266e2009ea39fc59f37517e3e1ac819b762f16e', '{"holder":["M2","HOUSE"],"series":["ADWX","future","2011-12-15",null],"quantity":8,"client":["M2","C"]}');
INSERT INTO public.events VALUES (84, '01a2c31c-3450-754f-bc79-a0c62d093371', '2026-12-29 18:42:15.226986+00', 74, 74, '2011-10-03', 1, false, 'position_closed_out', 'maker', 'exdate', '\x68b831478fa80e2bc09d3b3d434ed6dab33de50c8349f098fed63f64b0d4cd1f', '{"holder":["M2","D"],"series":["ADWQ","future","2011-12-15",null],"quantity":3}');
INSERT INTO public.events VALUES (85, '01a2c31c-3450-754f-bc79-a0c705678e1f', '2026-12-29 18:42:15.226986+00', 74, 74, '2011-10-03', 1, false, 'position_reopened', 'maker', 'exdate', '\xd7c48dd693639a7ed7a90a06b396dfcf9a376a4ab80c9969d89ea9933fc8e599', '{"holder":["M2","HOUSE"],"series":["ADWX","future","2011-12-15",null],"quantity":-3,"client":["M2","D"]}');
INSERT INTO public.events VALUES (86, '01a2c31c-3450-754f-bc79-a0c81756b5e7', '2026-12-29 18:42:15.226986+00', 74, 74, '2011-10-03', 1, false, 'position_closed_out', 'maker', 'exdate', '\x60013bda4dfada91c0e31e452e03f5c63f7da45a316e7c4c0a7002d877a59aa2', '{"holder":["M3","E"],"series":["ADWQ","future","2011-12-15",null],"quantity":30}');
INSERT INTO public.events VALUES (87, '01a2c31c-3450-754f-bc79-a0c9f9599b47', '2026-12-29 18:42:15.226986+00', 74, 74, '2011-10-03', 1, true, 'position_reopened', 'maker', 'exdate', '\xc4cbbeabd8335f1c16cbb9338c0bcf5de338e32d7c08d6542a864f6f5dd8e1a9', '{"holder":["M3","E"],"series":["ADWX","future","2011-12-15",null],"quantity":-30}');
INSERT INTO public.events VALUES (88, '01a2c31c-34ed-7712-9907-a8e2ad011eb6', '2026-12-29 18:42:15.389254+00', 88, NULL, '2011-10-10', 1, false, 'trade_booked', 'maker', 'exdate', '\xaee1186be8cf8f5d9b738cb2bbc4ff1d10ba72938dddb4e26affb1ae2d71af8d', '{"id":"T4","series":["ADWX","future","2011-12-15",null],"quantity":25,"price":"0.15","buyer":["M3","E"],"seller":["M1","A"]}');
INSERT INTO public.events VALUES (89, '01a2c31c-34ed-7712-9907-a8e338457bd9', '2026-12-29 18:42:15.389254+00', 88, NULL, '2011-10-12', 1, false, 'trade_booked', 'maker', 'exdate', '\xb8ea51cc9ad1c217350cf2cbabdceccd2927b5c2626ec12d6eaaa78625b36b1d', '{"id":"T5","series":["ADWX","future","2011-12-15",null],"quantity":5,"price":"0.14","buyer":["M3","E"],"seller":["M2","HOUSE"]}');
INSERT INTO public.events VALUES (90, '01a2c31c-34ed-7712-9907-a8e40a05504c', '2026-12-29 18:42:15.389254+00', 88, NULL, '2011-10-14', 1, false, 'trade_booked', 'maker', 'exdate', '\x061cd04cdc34d00d30be6cf54daecfe81958fd76778371ce45df99a7e7d5be0b', '{"id":"T6","series":["ADWX","call","2011-12-15","0.15"],"quantity":12,"price":"0.01","buyer":["M3","E"],"seller":["M1","B"]}');
INSERT INTO public.events VALUES (91, '01a2c31c-34ed-7712-9907-a8e515e28ada', '2026-12-29 18:42:15.389254+00', 88, NULL, '2026-12-29', 1, true, 'file_imported', 'maker', 'exdate', '\x0be6f984ffac394148ac284a4cf3d0a70205b6dc8ccd2e857eab62aa27fb0878', '{"table":"trades","file":"unwind.csv","sha256":"0016b37320f9c26a2f48ed54211284eaa8985bb486d98b3fb9dbdc7631d824df","rows":3,"reading":{"form":"UTF-8 text, split at '',''","header_line":1,"columns":{"buyer_account":"buyer_account","buyer_member":"buyer_member","contract":"contract","date":"date","expiry":"expiry","kind":"kind","price":"price","quantity":"quantity","seller_account":"seller_account","seller_member":"seller_member","strike":"strike","trade_id":"trade_id"},"unused":[],"options":{},"left_out":{"filtered":0,"hidden":0,"totals":0,"unknown":0}},"imported":3,"lines":[[2,4]]}');
INSERT INTO public.events VALUES (92, '01a2c31c-3547-71b6-8f43-c4776d47d90b', '2026-12-29 18:42:15.489841+00', 92, NULL, '2026-12-29', 2, true, 'user_added', 'owner', 'exdate', '\x08893d9aee6852903af450dca596cbe6aa47ab3bead95e64cd439c755c21886e', '{"name":"desk","role":"member","member":"M1","login":{"issuer":"https://login.example.com","subject":"4f1c9a"}}');
INSERT INTO public.events VALUES (93, '01a2c31c-35bb-70e6-a9e8-b2537138d002', '2026-12-29 18:42:15.582441+00', 93, NULL, '2026-12-29', 1, true, 'statements_published', 'maker', 'exdate', '\xf4665c3fafb480829bbbdec015d3ecf47e69db2c73a1a2d56802e4d742bc8b34', '{"action":"F4237","statements":{"M1":"373fb08f8366bffaa6c4a6eb247ba71ab1232f51379ca79245dd8cbbc28403dd","M2":"de5c118b8b690515bd7978ffd55b5af2027255113862f5a880362828db7fae21","M3":"be37a0c56240757b89db2d01df51b94b4e0eae40698d7512dc41e35a696b3e04"},"restated":[]}');

INSERT INTO public.facts VALUES ('share', 'ADH', 1, '2026-12-29', NULL);
INSERT INTO public.facts VALUES ('share', 'AMA', 2, '2026-12-29', NULL);
INSERT INTO public.facts VALUES ('share', 'ADW', 3, '2026-12-29', NULL);
INSERT INTO public.facts VALUES ('share', 'DTC', 4, '2026-12-29', NULL);
INSERT INTO public.facts VALUES ('share', 'DTC', 5, '2026-12-29', NULL);
INSERT INTO public.facts VALUES ('import', '', 6, '2026-12-29', NULL);
INSERT INTO public.facts VALUES ('share', 'ADH', 7, '2010-04-08', NULL);
INSERT INTO public.facts VALUES ('share', 'ADH', 10, '2010-04-08', NULL);
INSERT INTO public.facts VALUES ('share', 'ADW', 14, '2010-04-08', NULL);
INSERT INTO public.facts VALUES ('share', 'ADW', 17, '2010-04-08', NULL);
INSERT INTO public.facts VALUES ('share', 'AMA', 22, '2010-04-08', NULL);
INSERT INTO public.facts VALUES ('share', 'AMA', 27, '2010-04-08', NULL);
INSERT INTO public.facts VALUES ('share', 'DTC', 30, '2010-04-08', NULL);
INSERT INTO public.facts VALUES ('share', 'DTC', 33, '2010-04-08', NULL);
INSERT INTO public.facts VALUES ('share', 'DTC', 36, '2010-04-08', NULL);
INSERT INTO public.facts VALUES ('import', '', 39, '2026-12-29', NULL);
INSERT INTO public.facts VALUES ('share', 'ADH', 40, '2010-04-09', 'F4237');
INSERT INTO public.facts VALUES ('share', 'ADW', 41, '2011-09-30', 'F4975');
INSERT INTO public.facts VALUES ('share', 'ADW', 42, '2011-09-30', 'F4975');
INSERT INTO public.facts VALUES ('close', 'ADW', 43, '2011-09-30', NULL);
INSERT INTO public.facts VALUES ('close', 'ADH', 44, '2010-04-09', NULL);
INSERT INTO public.facts VALUES ('seal', '', 45, '2010-04-08', NULL);
INSERT INTO public.facts VALUES ('share', 'ADH', 46, '2010-04-12', 'F4237');
INSERT INTO public.facts VALUES ('note', '', 54, '2026-12-29', NULL);
INSERT INTO public.facts VALUES ('note', '', 55, '2010-04-12', 'F4237');
INSERT INTO public.facts VALUES ('share', 'ADH', 56, '2010-04-12', 'F4237');
INSERT INTO public.facts VALUES ('share', 'ADH', 64, '2010-04-09', NULL);
INSERT INTO public.facts VALUES ('share', 'ADH', 65, '2010-04-12', 'F4237');
INSERT INTO public.facts VALUES ('seal', '', 73, '2011-09-30', NULL);
INSERT INTO public.facts VALUES ('share', 'ADW', 74, '2011-10-03', 'F4975');
INSERT INTO public.facts VALUES ('share', 'ADW', 75, '2011-10-03', NULL);
INSERT INTO public.facts VALUES ('import', '', 91, '2026-12-29', NULL);
INSERT INTO public.facts VALUES ('market', '', 92, '2026-12-29', NULL);
INSERT INTO public.facts VALUES ('note', '', 93, '2026-12-29', 'F4237');

INSERT INTO public.holder_events VALUES (0, 90, '\x0000000000000081000000000000009600000000000000b100000000000000c200000000000000d300000000000000f20000000000000106000000000000012100000000000001330000000000000144000000000000015600000000000001710000000000000182000000000000019300000000000001a600000000000001c400000000000001d600000000000001f20000000000000206000000000000022400000000000002360000000000000251000000000000026300000000000002f1000000000000030100000000000003160000000000000326000000000000033100000000000003420000000000000353000000000000039100000000000003a600000000000003b100000000000003c600000000000003d100000000000003e200000000000003f3000000000000042100000000000004310000000000000446000000000000045600000000000004610000000000000472000000000000048300000000000004c200000000000004d200000000000004e600000000000004f600000000000005010000000000000511000000000000052300000000000005350000000000000544000000000000055500000000000005660000000000000576000000000000058100000000000005860000000000000595000000000000059600000000000005a200000000000005a6');

INSERT INTO public.holders VALUES (1, 'M1', 'A');
INSERT INTO public.holders VALUES (2, 'M1', 'B');
INSERT INTO public.holders VALUES (3, 'M2', 'C');
INSERT INTO public.holders VALUES (4, 'M2', 'D');
INSERT INTO public.holders VALUES (5, 'M2', 'HOUSE');
INSERT INTO public.holders VALUES (6, 'M3', 'E');

INSERT INTO public.lineage VALUES ('F4237', 'ADH', '2010-04-12', 0.97822580645161, 'call', '2011-06-15', 'ADHQ', 6.10, 'ADHQ', 5.97, 120, 123);
INSERT INTO public.lineage VALUES ('F4237', 'ADH', '2010-04-12', 0.97822580645161, 'future', '2011-06-15', 'ADHQ', NULL, 'ADHQ', NULL, 855, 874);
INSERT INTO public.lineage VALUES ('F4975', 'ADW', '2011-10-03', 0.73568785500483, 'call', '2011-12-15', 'ADWQ', 0.20, 'ADWX', 0.15, 12, 12);
INSERT INTO public.lineage VALUES ('F4975', 'ADW', '2011-10-03', 0.73568785500483, 'future', '2011-12-15', 'ADWQ', NULL, 'ADWX', NULL, 33, 33);

INSERT INTO public.movement_blocks VALUES ('ADHQ', '2010-04-08', 0, '{1,6,1,2,3}', '{2,2,3,3,3}', '{120,-120,640,215,-855}', '{8,9,11,12,13}', '{7,7,10,10,10}', 7);
INSERT INTO public.movement_blocks VALUES ('ADWQ', '2010-04-08', 0, '{2,6,1,3,4,6}', '{4,4,5,5,5,5}', '{12,-12,25,8,-3,-30}', '{15,16,18,19,20,21}', '{14,14,17,17,17,17}', 7);
INSERT INTO public.movement_blocks VALUES ('AMAQ', '2010-04-08', 0, '{1,2,3,6,4,6}', '{8,8,8,8,9,9}', '{10,10,10,-30,75,-75}', '{23,24,25,26,28,29}', '{22,22,22,22,27,27}', 7);
INSERT INTO public.movement_blocks VALUES ('DTCC', '2010-04-08', 0, '{2,6}', '{10,10}', '{4500,-4500}', '{31,32}', '{30,30}', 7);
INSERT INTO public.movement_blocks VALUES ('DTCQ', '2010-04-08', 0, '{4,6,1,3}', '{11,11,12,12}', '{90,-90,300,-300}', '{34,35,37,38}', '{33,33,36,36}', 7);
INSERT INTO public.movement_blocks VALUES ('ADHQ', '2010-04-12', 0, '{1,1,6,6,1,2,3}', '{2,1,2,1,3,3,3}', '{-120,123,120,-123,14,5,-19}', '{47,48,49,50,51,52,53}', '{46,46,46,46,46,46,46}', 46);
INSERT INTO public.movement_blocks VALUES ('ADHQ', '2010-04-12', 0, '{1,6,1,6,1,2,3,1,1,6,6,1,2,3}', '{1,1,2,2,3,3,3,2,1,2,1,3,3,3}', '{-123,123,120,-120,-14,-5,19,-120,123,120,-123,14,5,-19}', '{57,58,59,60,61,62,63,66,67,68,69,70,71,72}', '{56,56,56,56,56,56,56,65,65,65,65,65,65,65}', 55);
INSERT INTO public.movement_blocks VALUES ('ADWQ', '2011-10-03', 0, '{2,6,1,3,4,6}', '{4,4,5,5,5,5}', '{-12,12,-25,-8,3,30}', '{76,78,80,82,84,86}', '{74,74,74,74,74,74}', 74);
INSERT INTO public.movement_blocks VALUES ('ADWX', '2011-10-03', 0, '{2,6,1,5,5,6}', '{6,6,7,7,7,7}', '{12,-12,25,8,-3,-30}', '{77,79,81,83,85,87}', '{74,74,74,74,74,74}', 74);
INSERT INTO public.movement_blocks VALUES ('ADWX', '2011-10-10', 0, '{1,6}', '{7,7}', '{-25,25}', '{88,88}', NULL, 88);
INSERT INTO public.movement_blocks VALUES ('ADWX', '2011-10-12', 0, '{5,6}', '{7,7}', '{-5,5}', '{89,89}', NULL, 88);
INSERT INTO public.movement_blocks VALUES ('ADWX', '2011-10-14', 0, '{2,6}', '{6,6}', '{-12,12}', '{90,90}', NULL, 88);

INSERT INTO public.movement_days VALUES (7, '2010-04-08', 23);
INSERT INTO public.movement_days VALUES (46, '2010-04-12', 7);
INSERT INTO public.movement_days VALUES (55, '2010-04-12', 14);
INSERT INTO public.movement_days VALUES (74, '2011-10-03', 12);
INSERT INTO public.movement_days VALUES (88, '2011-10-10', 2);
INSERT INTO public.movement_days VALUES (88, '2011-10-12', 2);
INSERT INTO public.movement_days VALUES (88, '2011-10-14', 2);

INSERT INTO public.notices VALUES ('\x675ce6a94820bf66fafab635c09b36345598f69a1d76e0d885511705ae46f60c', '\x4144482077696c6c20706179206261636b2031332e352063656e747320612073686172652e0a');

INSERT INTO public.position_blocks VALUES ('ADHQ', 0, '\x0000000100000001000000000000007b0000000100000006ffffffffffffff850000000300000001000000000000028e000000030000000200000000000000dc0000000300000003fffffffffffffc96');
INSERT INTO public.position_blocks VALUES ('AMAQ', 0, '\x0000000800000001000000000000000a0000000800000002000000000000000a0000000800000003000000000000000a0000000800000006ffffffffffffffe20000000900000004000000000000004b0000000900000006ffffffffffffffb5');
INSERT INTO public.position_blocks VALUES ('DTCC', 0, '\x0000000a0000000200000000000011940000000a00000006ffffffffffffee6c');
INSERT INTO public.position_blocks VALUES ('DTCQ', 0, '\x0000000b00000004000000000000005a0000000b00000006ffffffffffffffa60000000c00000001000000000000012c0000000c00000003fffffffffffffed4');

INSERT INTO public.refinery_schema_history VALUES (1, 'log', '2026-12-29T18:42:13.659267315Z', '2547510165124871887');
INSERT INTO public.refinery_schema_history VALUES (2, 'projections', '2026-12-29T18:42:13.664771088Z', '6795891465115742016');
INSERT INTO public.refinery_schema_history VALUES (3, 'audit_views', '2026-12-29T18:42:13.740527445Z', '10365462452739030866');
INSERT INTO public.refinery_schema_history VALUES (4, 'access', '2026-12-29T18:42:13.746865712Z', '3450136958991620822');
INSERT INTO public.refinery_schema_history VALUES (5, 'shares_in_breach', '2026-12-29T18:42:13.755800008Z', '3345395555214033074');
INSERT INTO public.refinery_schema_history VALUES (6, 'blocks_and_snapshots', '2026-12-29T18:42:13.75995498Z', '6889642217784641455');
INSERT INTO public.refinery_schema_history VALUES (7, 'checkpoints', '2026-12-29T18:42:13.796779804Z', '16132648402154967401');
INSERT INTO public.refinery_schema_history VALUES (8, 'prices_and_cash', '2026-12-29T18:42:13.797766684Z', '1252163005584802735');
INSERT INTO public.refinery_schema_history VALUES (9, 'provisional_actions', '2026-12-29T18:42:13.8043227Z', '3621797630681893544');
INSERT INTO public.refinery_schema_history VALUES (10, 'holder_events', '2026-12-29T18:42:13.80753252Z', '1985848603191156053');
INSERT INTO public.refinery_schema_history VALUES (11, 'notices', '2026-12-29T18:42:13.812121406Z', '14701569450804969357');
INSERT INTO public.refinery_schema_history VALUES (12, 'packed_deals', '2026-12-29T18:42:13.816066695Z', '13637250287843434827');
INSERT INTO public.refinery_schema_history VALUES (13, 'own_sources', '2026-12-31T13:10:40.509670695Z', '3025539409967919361');

INSERT INTO public.series VALUES (1, 'ADHQ', 'call', '2011-06-15', 5.97, 123, 2);
INSERT INTO public.series VALUES (6, 'ADWX', 'call', '2011-12-15', 0.15, 0, 4);
INSERT INTO public.series VALUES (2, 'ADHQ', 'call', '2011-06-15', 6.10, 0, 4);
INSERT INTO public.series VALUES (8, 'AMAQ', 'future', '2011-06-15', NULL, 30, 4);
INSERT INTO public.series VALUES (9, 'AMAQ', 'put', '2011-06-15', 1.80, 75, 2);
INSERT INTO public.series VALUES (5, 'ADWQ', 'future', '2011-12-15', NULL, 0, 8);
INSERT INTO public.series VALUES (10, 'DTCC', 'cfd', NULL, NULL, 4500, 2);
INSERT INTO public.series VALUES (12, 'DTCQ', 'future', '2014-09-18', NULL, 300, 2);
INSERT INTO public.series VALUES (7, 'ADWX', 'future', '2011-12-15', NULL, 0, 8);
INSERT INTO public.series VALUES (3, 'ADHQ', 'future', '2011-06-15', NULL, 874, 6);
INSERT INTO public.series VALUES (11, 'DTCQ', 'call', '2014-09-18', 56.08, 90, 2);
INSERT INTO public.series VALUES (4, 'ADWQ', 'call', '2011-12-15', 0.20, 0, 4);

INSERT INTO public.snapshot_blocks VALUES (45, 'ADHQ', 0, '\x00000002000000010000000000000078000000030000000100000000000002800000000200000006ffffffffffffff88000000030000000200000000000000d70000000300000003fffffffffffffca9');
INSERT INTO public.snapshot_blocks VALUES (45, 'ADWQ', 0, '\x000000050000000100000000000000190000000400000006fffffffffffffff40000000500000006ffffffffffffffe20000000400000002000000000000000c000000050000000300000000000000080000000500000004fffffffffffffffd');
INSERT INTO public.snapshot_blocks VALUES (45, 'AMAQ', 0, '\x0000000800000001000000000000000a0000000800000006ffffffffffffffe20000000900000006ffffffffffffffb50000000800000002000000000000000a0000000800000003000000000000000a0000000900000004000000000000004b');
INSERT INTO public.snapshot_blocks VALUES (45, 'DTCC', 0, '\x0000000a00000006ffffffffffffee6c0000000a000000020000000000001194');
INSERT INTO public.snapshot_blocks VALUES (45, 'DTCQ', 0, '\x0000000c00000001000000000000012c0000000b00000006ffffffffffffffa60000000c00000003fffffffffffffed40000000b00000004000000000000005a');
INSERT INTO public.snapshot_blocks VALUES (73, 'ADHQ', 0, '\x0000000300000001000000000000028e0000000100000001000000000000007b0000000100000006ffffffffffffff85000000030000000200000000000000dc0000000300000003fffffffffffffc96');
INSERT INTO public.snapshot_blocks VALUES (73, 'ADWQ', 0, '\x000000050000000100000000000000190000000400000006fffffffffffffff40000000500000006ffffffffffffffe20000000400000002000000000000000c000000050000000300000000000000080000000500000004fffffffffffffffd');
INSERT INTO public.snapshot_blocks VALUES (73, 'AMAQ', 0, '\x0000000800000001000000000000000a0000000800000006ffffffffffffffe20000000900000006ffffffffffffffb50000000800000002000000000000000a0000000800000003000000000000000a0000000900000004000000000000004b');
INSERT INTO public.snapshot_blocks VALUES (73, 'DTCC', 0, '\x0000000a00000006ffffffffffffee6c0000000a000000020000000000001194');
INSERT INTO public.snapshot_blocks VALUES (73, 'DTCQ', 0, '\x0000000c00000001000000000000012c0000000b00000006ffffffffffffffa60000000c00000003fffffffffffffed40000000b00000004000000000000005a');

INSERT INTO public.snapshots VALUES (45, 23);
INSERT INTO public.snapshots VALUES (73, 23);

INSERT INTO public.undone VALUES (46, 56);

ALTER TABLE ONLY public.actions
    ADD CONSTRAINT actions_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.answers
    ADD CONSTRAINT answers_pkey PRIMARY KEY (user_seq, key);

ALTER TABLE ONLY public.commands
    ADD CONSTRAINT commands_pkey PRIMARY KEY (last_seq);

ALTER TABLE ONLY public.contracts
    ADD CONSTRAINT contracts_pkey PRIMARY KEY (code);

ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (seq);

ALTER TABLE ONLY public.facts
    ADD CONSTRAINT facts_pkey PRIMARY KEY (topic, share, seq);

ALTER TABLE ONLY public.holders
    ADD CONSTRAINT holders_member_account_key UNIQUE (member, account);

ALTER TABLE ONLY public.holders
    ADD CONSTRAINT holders_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.links
    ADD CONSTRAINT links_pkey PRIMARY KEY (share, other);

ALTER TABLE ONLY public.movement_days
    ADD CONSTRAINT movement_days_pkey PRIMARY KEY (command, effective_on);

ALTER TABLE ONLY public.notices
    ADD CONSTRAINT notices_pkey PRIMARY KEY (sha256);

ALTER TABLE ONLY public.position_blocks
    ADD CONSTRAINT position_blocks_pkey PRIMARY KEY (contract, bucket);

ALTER TABLE ONLY public.refinery_schema_history
    ADD CONSTRAINT refinery_schema_history_pkey PRIMARY KEY (version);

ALTER TABLE ONLY public.series
    ADD CONSTRAINT series_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.shares_in_breach
    ADD CONSTRAINT shares_in_breach_pkey PRIMARY KEY (share);

ALTER TABLE ONLY public.snapshot_blocks
    ADD CONSTRAINT snapshot_blocks_pkey PRIMARY KEY (seq, bucket, contract);

ALTER TABLE ONLY public.snapshots
    ADD CONSTRAINT snapshots_pkey PRIMARY KEY (seq);

ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT tokens_pkey PRIMARY KEY (hash);

ALTER TABLE ONLY public.undone
    ADD CONSTRAINT undone_pkey PRIMARY KEY (seq);

CREATE INDEX actions_ex_date_idx ON public.actions USING btree (ex_date) WHERE (status = ANY (ARRAY['provisional'::text, 'announced'::text, 'postponed'::text]));

CREATE INDEX actions_may_owe_until_idx ON public.actions USING btree (may_owe_until) WHERE (may_owe_until IS NOT NULL);

CREATE INDEX actions_share_idx ON public.actions USING btree (share);

CREATE INDEX answers_given_at_idx ON public.answers USING btree (given_at);

CREATE INDEX commands_last_seq_idx ON public.commands USING btree (last_seq) WHERE has_deals;

CREATE INDEX commands_recorded_at_last_seq_idx ON public.commands USING btree (recorded_at, last_seq);

CREATE INDEX contracts_share_idx ON public.contracts USING btree (share);

CREATE INDEX deals_stem_hash_idx ON public.deals USING btree (stem_hash);

CREATE INDEX facts_action_idx ON public.facts USING btree (action) WHERE (action IS NOT NULL);

CREATE INDEX facts_effective_on_idx ON public.facts USING btree (effective_on) WHERE ((topic)::text = 'expiry'::text);

CREATE INDEX facts_effective_on_idx1 ON public.facts USING btree (effective_on) WHERE ((topic)::text = 'price'::text);

CREATE INDEX facts_seq_idx ON public.facts USING btree (seq);

CREATE INDEX facts_share_effective_on_idx ON public.facts USING btree (share, effective_on) WHERE ((topic)::text = 'close'::text);

CREATE INDEX facts_share_effective_on_idx1 ON public.facts USING btree (share, effective_on) WHERE ((topic)::text = 'price'::text);

CREATE INDEX holder_events_holders_idx ON public.holder_events USING btree (holders);

CREATE INDEX holder_events_last_seq_idx ON public.holder_events USING btree (last_seq);

CREATE INDEX holders_account_idx ON public.holders USING btree (account);

CREATE INDEX lineage_share_idx ON public.lineage USING btree (share);

CREATE INDEX movement_blocks_command_effective_on_bucket_idx ON public.movement_blocks USING btree (command, effective_on, bucket);

CREATE INDEX movement_blocks_contract_effective_on_idx ON public.movement_blocks USING btree (contract, effective_on);

CREATE INDEX position_blocks_bucket_idx ON public.position_blocks USING btree (bucket);

CREATE INDEX series_contract_expiry_idx ON public.series USING btree (contract, expiry);

CREATE INDEX series_expiry_idx ON public.series USING btree (expiry);

CREATE INDEX series_expiry_idx1 ON public.series USING btree (expiry) WHERE (open_interest > 0);

CREATE TRIGGER events_are_immutable BEFORE DELETE OR UPDATE OR TRUNCATE ON public.events FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();

ALTER TABLE public.events ENABLE ALWAYS TRIGGER events_are_immutable;

