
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
    ldt date NOT NULL,
    ex_date date NOT NULL,
    status text NOT NULL,
    outcome text,
    version integer NOT NULL
);

CREATE TABLE public.answers (
    user_seq bigint NOT NULL,
    key text NOT NULL,
    request bytea NOT NULL,
    status smallint NOT NULL,
    body text NOT NULL,
    given_at timestamp with time zone DEFAULT now() NOT NULL
);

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
    listed boolean NOT NULL
);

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
    sources bigint[] NOT NULL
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
    unnest(movement_blocks.sources) AS source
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

CREATE TABLE public.positions (
    series integer NOT NULL,
    holder integer NOT NULL,
    quantity bigint NOT NULL
);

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

CREATE TABLE public.facts (
    topic public.code NOT NULL,
    share public.code NOT NULL,
    seq bigint NOT NULL,
    effective_on date NOT NULL,
    action public.code
);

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

CREATE TABLE public.commands (
    first_seq bigint NOT NULL,
    last_seq bigint NOT NULL,
    recorded_at timestamp with time zone NOT NULL,
    has_deals boolean NOT NULL
);

CREATE TABLE public.deals (
    stem public.code NOT NULL,
    tails text[] NOT NULL,
    seqs bigint[] NOT NULL
)
WITH (toast_tuple_target='8160');

CREATE TABLE public.links (
    share public.code NOT NULL,
    other public.code NOT NULL
);

CREATE TABLE public.refinery_schema_history (
    version integer NOT NULL,
    name character varying(255),
    applied_on character varying(255),
    checksum character varying(255)
);

CREATE TABLE public.tokens (
    hash bytea NOT NULL,
    user_seq bigint NOT NULL
);

INSERT INTO public.actions VALUES
	('R', 'AAA', 'rights_issue', '2011-09-30', '2011-10-03', 'applied', 'adjusted', 1),
	('CR', 'EEE', 'capital_reduction', '2011-09-30', '2011-10-03', 'applied', 'adjusted', 1),
	('K', 'HHH', 'cash_takeover', '2011-09-30', '2011-10-03', 'applied', 'adjusted', 1);

INSERT INTO public.commands VALUES
	(1, 10, '2026-12-25 09:51:14.363711+00', false),
	(11, 28, '2026-12-25 09:51:14.423766+00', false),
	(29, 29, '2026-12-25 09:51:14.482762+00', false),
	(30, 30, '2026-12-25 09:51:14.534828+00', false),
	(31, 41, '2026-12-25 09:51:14.584167+00', false),
	(42, 42, '2026-12-25 09:51:14.646128+00', true),
	(43, 44, '2026-12-25 09:51:14.698252+00', false),
	(45, 47, '2026-12-25 09:51:14.759748+00', true),
	(48, 51, '2026-12-25 09:51:14.815682+00', false),
	(52, 55, '2026-12-25 09:51:14.895874+00', false),
	(56, 58, '2026-12-25 09:51:14.963816+00', false),
	(59, 59, '2026-12-25 09:51:15.019679+00', true),
	(60, 60, '2026-12-25 09:51:15.087975+00', true),
	(61, 61, '2026-12-25 09:51:15.148273+00', false),
	(62, 62, '2026-12-25 09:51:15.207717+00', false),
	(63, 63, '2026-12-25 09:51:15.267723+00', true),
	(64, 68, '2026-12-25 09:51:15.319226+00', false),
	(69, 69, '2026-12-25 09:51:15.369218+00', false),
	(70, 72, '2026-12-25 09:51:15.418454+00', false),
	(73, 73, '2026-12-25 09:51:15.476151+00', true);

INSERT INTO public.contracts VALUES
	('CCCQ', 'CCC', 100, 'standard', NULL, NULL, NULL, NULL, NULL, NULL, NULL, true),
	('DDDQ', 'DDD', 100, 'standard', NULL, NULL, NULL, NULL, NULL, NULL, NULL, true),
	('FFFQ', 'FFF', 100, 'standard', NULL, NULL, NULL, NULL, NULL, NULL, NULL, true),
	('GGGQ', 'GGG', 100, 'standard', NULL, NULL, NULL, NULL, NULL, NULL, NULL, true),
	('JJJQ', 'JJJ', 100, 'standard', NULL, NULL, NULL, NULL, NULL, NULL, NULL, true),
	('AAAQ', 'AAA', 100, 'standard', NULL, NULL, NULL, NULL, NULL, NULL, NULL, true),
	('AAAS', 'AAA', 100, 'standard', NULL, NULL, NULL, NULL, NULL, NULL, NULL, true),
	('AAAX', 'AAA', 133, 'temporary', 'AAAQ', 'R', '2011-10-03', '2011-10-06', NULL, NULL, NULL, true),
	('AAAY', 'AAA', 133, 'temporary', 'AAAS', 'R', '2011-10-03', '2011-10-06', NULL, NULL, NULL, true),
	('BBBQ', 'BBB', 100, 'standard', NULL, NULL, NULL, NULL, NULL, NULL, NULL, true),
	('EEEQ', 'EEE', 100, 'standard', NULL, NULL, NULL, NULL, NULL, NULL, NULL, true),
	('HHHQ', 'HHH', 100, 'standard', NULL, NULL, NULL, NULL, NULL, NULL, '2011-10-03', true);

INSERT INTO public.deals VALUES
	('', '{T1}', '{42}'),
	('', '{L1,L1}', '{46,47}'),
	('', '{E1}', '{59}'),
	('', '{S1}', '{60}'),
	('', '{G1}', '{63}'),
	('', '{W1}', '{73}');

INSERT INTO public.events VALUES
	(1, '01a2ac9c-9bbf-7538-9b51-f4216af7e948', '2026-12-25 09:51:14.363711+00', 1, NULL, '2026-12-25', 1, false, 'contract_listed', 'maker', 'exdate', '\x14387228f74ce97abd51eeb22cbc95c67839e7694b892e2742a2789b783ee5b1', '{"code":"AAAQ","share":"AAA","size":"100","class":"standard","parent":null,"action":null,"listed_on":null,"isin":null,"basket":null}'),
	(2, '01a2ac9c-9bbf-7538-9b51-f4224a9610f4', '2026-12-25 09:51:14.363711+00', 1, NULL, '2026-12-25', 1, false, 'contract_listed', 'maker', 'exdate', '\xcea6ce50c1b7de23eb947c56b2a19d8dff9be5e3af2c47bf77b96f8a991f5072', '{"code":"AAAS","share":"AAA","size":"100","class":"standard","parent":null,"action":null,"listed_on":null,"isin":null,"basket":null}'),
	(3, '01a2ac9c-9bbf-7538-9b51-f423d6c04e48', '2026-12-25 09:51:14.363711+00', 1, NULL, '2026-12-25', 1, false, 'contract_listed', 'maker', 'exdate', '\x7c6c4fa6b3a3a3e029fb6a8eef0d3214ffc5af24de1419afe1a4405eccfd2b79', '{"code":"BBBQ","share":"BBB","size":"100","class":"standard","parent":null,"action":null,"listed_on":null,"isin":null,"basket":null}'),
	(4, '01a2ac9c-9bbf-7538-9b51-f42475dd2ec6', '2026-12-25 09:51:14.363711+00', 1, NULL, '2026-12-25', 1, false, 'contract_listed', 'maker', 'exdate', '\x437577e37502bbddf32844bb0c61c52f6679cb50b63a08422e3209ab7f273791', '{"code":"CCCQ","share":"CCC","size":"100","class":"standard","parent":null,"action":null,"listed_on":null,"isin":null,"basket":null}'),
	(5, '01a2ac9c-9bbf-7538-9b51-f425fdb8f5ab', '2026-12-25 09:51:14.363711+00', 1, NULL, '2026-12-25', 1, false, 'contract_listed', 'maker', 'exdate', '\x70fe3e15dde6704f36f46843f6e944faec2f289d0ad4e2810af0fbc213c9e5c4', '{"code":"DDDQ","share":"DDD","size":"100","class":"standard","parent":null,"action":null,"listed_on":null,"isin":null,"basket":null}'),
	(6, '01a2ac9c-9bbf-7538-9b51-f426c9d5298b', '2026-12-25 09:51:14.363711+00', 1, NULL, '2026-12-25', 1, false, 'contract_listed', 'maker', 'exdate', '\xe708058e91167b85673bdca73e45c9fc1eb6137a4075717fb51162478b9469cf', '{"code":"EEEQ","share":"EEE","size":"100","class":"standard","parent":null,"action":null,"listed_on":null,"isin":null,"basket":null}'),
	(7, '01a2ac9c-9bbf-7538-9b51-f427921720f6', '2026-12-25 09:51:14.363711+00', 1, NULL, '2026-12-25', 1, false, 'contract_listed', 'maker', 'exdate', '\x71a7306fb6eddc2331be8b69d0e5683159d5531437a2702c05d5e639e3371cf1', '{"code":"FFFQ","share":"FFF","size":"100","class":"standard","parent":null,"action":null,"listed_on":null,"isin":null,"basket":null}'),
	(8, '01a2ac9c-9bbf-7538-9b51-f428f3997a63', '2026-12-25 09:51:14.363711+00', 1, NULL, '2026-12-25', 1, false, 'contract_listed', 'maker', 'exdate', '\xc5618e66986a1073601ca579c3aca2112f416edfcfe4145ed1aa00fbfcab8488', '{"code":"GGGQ","share":"GGG","size":"100","class":"standard","parent":null,"action":null,"listed_on":null,"isin":null,"basket":null}'),
	(9, '01a2ac9c-9bbf-7538-9b51-f4296b33162b', '2026-12-25 09:51:14.363711+00', 1, NULL, '2026-12-25', 1, false, 'contract_listed', 'maker', 'exdate', '\xe304f537ae9bde2e3ba5bdaa8f43dd67c99c34264561991bebfd797c2f74843c', '{"code":"HHHQ","share":"HHH","size":"100","class":"standard","parent":null,"action":null,"listed_on":null,"isin":null,"basket":null}'),
	(10, '01a2ac9c-9bbf-7538-9b51-f42a69f98cec', '2026-12-25 09:51:14.363711+00', 1, NULL, '2026-12-25', 1, true, 'contract_listed', 'maker', 'exdate', '\x496a78bcee5cca0d23f8c850c13cd45f84be2366cc4ea33867685cd2bb826ec4', '{"code":"JJJQ","share":"JJJ","size":"100","class":"standard","parent":null,"action":null,"listed_on":null,"isin":null,"basket":null}'),
	(11, '01a2ac9c-9c00-7498-80a1-8deac82859de', '2026-12-25 09:51:14.423766+00', 11, NULL, '2011-09-01', 1, false, 'series_opened', 'maker', 'exdate', '\xbd3114f9d7abbafc86e0c6afca6c702e5b2de55f15f58564dce7398cca49846b', '{"share":"AAA","series":["AAAQ","future","2011-12-15",null],"against":null,"digest":"b49733cb98f634b6939ddb06ae20a40e66452e199a896e7e14904bddc3211508"}'),
	(12, '01a2ac9c-9c01-718f-9c0e-f65000a1a53c', '2026-12-25 09:51:14.423766+00', 11, 11, '2011-09-01', 1, false, 'position_opened', 'maker', 'exdate', '\x667bf3ba4a5c96f3d575b308e7142585ca863ba0d09fdee3c22305503143e0f6', '{"holder":["M1","A"],"series":["AAAQ","future","2011-12-15",null],"quantity":10}'),
	(13, '01a2ac9c-9c01-718f-9c0e-f651e63c6b4b', '2026-12-25 09:51:14.423766+00', 11, 11, '2011-09-01', 1, false, 'position_opened', 'maker', 'exdate', '\x6058c7b763f798602553c7ae55d11b982b78a188c35343c5bb7a477b0f1ab359', '{"holder":["M2","B"],"series":["AAAQ","future","2011-12-15",null],"quantity":-10}'),
	(14, '01a2ac9c-9c01-718f-9c0e-f652c30a8380', '2026-12-25 09:51:14.423766+00', 11, NULL, '2011-09-01', 1, false, 'series_opened', 'maker', 'exdate', '\x985890ff0806e96b5e2a00cd77f6c034bfaaa6e714fa5462e9923d0a2fce87e8', '{"share":"AAA","series":["AAAS","future","2011-12-15",null],"against":null,"digest":"7cbe1b1ff14b11be978a763f617807878e5e62776528de643d40241c6023e6ee"}'),
	(15, '01a2ac9c-9c01-718f-9c0e-f65302cb9abf', '2026-12-25 09:51:14.423766+00', 11, 14, '2011-09-01', 1, false, 'position_opened', 'maker', 'exdate', '\x5eb99a8f725fd2e38bb8dc5eea0d6eb2d5309574af06c8925ec4600e9c26fc48', '{"holder":["M1","A"],"series":["AAAS","future","2011-12-15",null],"quantity":500}'),
	(16, '01a2ac9c-9c01-718f-9c0e-f65487b5b5d9', '2026-12-25 09:51:14.423766+00', 11, 14, '2011-09-01', 1, false, 'position_opened', 'maker', 'exdate', '\x51257290556a9a65ff40939c7aa5c47e87ff620bcdc2cb432a8c4d00020f84be', '{"holder":["M2","B"],"series":["AAAS","future","2011-12-15",null],"quantity":-500}'),
	(17, '01a2ac9c-9c01-718f-9c0e-f655dcd83696', '2026-12-25 09:51:14.423766+00', 11, NULL, '2011-09-01', 1, false, 'series_opened', 'maker', 'exdate', '\x78771aa99935289ef4282c76ef925fd3e92c92ef1c21feefbdb604489328649e', '{"share":"BBB","series":["BBBQ","future","2011-12-15",null],"against":null,"digest":"212ae734dd506ad214e05f192ccbcc2d8bd08ad77395c14a3b41e7d6e10a1f26"}'),
	(18, '01a2ac9c-9c01-718f-9c0e-f6568bbdd406', '2026-12-25 09:51:14.423766+00', 11, 17, '2011-09-01', 1, false, 'position_opened', 'maker', 'exdate', '\xd18619ecf1456bf5048355e15f9db2604dd606def57ece8cbe50d11a7efd9df0', '{"holder":["M2","B"],"series":["BBBQ","future","2011-12-15",null],"quantity":-10}'),
	(19, '01a2ac9c-9c01-718f-9c0e-f657b2318c71', '2026-12-25 09:51:14.423766+00', 11, 17, '2011-09-01', 1, false, 'position_opened', 'maker', 'exdate', '\x8021d967a9258753eb7c662d8cea49fededafe4b8203ed57a488a5fb7a21741d', '{"holder":["M5","E"],"series":["BBBQ","future","2011-12-15",null],"quantity":10}'),
	(20, '01a2ac9c-9c01-718f-9c0e-f6581ae15290', '2026-12-25 09:51:14.423766+00', 11, NULL, '2011-09-01', 1, false, 'series_opened', 'maker', 'exdate', '\x7cb429563c43612ea184e70b2b2a8300449013198ef2728c607a9799ea899270', '{"share":"DDD","series":["DDDQ","put","2011-12-15","2.00"],"against":null,"digest":"56e58d8c3e0f35c9d6bd8459a4787b94be6a9cde8f349ab3fbd80437cf573062"}'),
	(21, '01a2ac9c-9c01-718f-9c0e-f6598d6424b0', '2026-12-25 09:51:14.423766+00', 11, 20, '2011-09-01', 1, false, 'position_opened', 'maker', 'exdate', '\x3362c315f2c5d9a23c08b3ef78147e21139b5c179f7345e893657ac341bfbd8e', '{"holder":["M1","A"],"series":["DDDQ","put","2011-12-15","2.00"],"quantity":20}'),
	(22, '01a2ac9c-9c01-718f-9c0e-f65a22649029', '2026-12-25 09:51:14.423766+00', 11, 20, '2011-09-01', 1, false, 'position_opened', 'maker', 'exdate', '\x481e034a95451cebf0c64c1501b54f5b2b10cd629564eacca2b9a23732e9c740', '{"holder":["M2","B"],"series":["DDDQ","put","2011-12-15","2.00"],"quantity":-20}'),
	(23, '01a2ac9c-9c01-718f-9c0e-f65b377f6d49', '2026-12-25 09:51:14.423766+00', 11, NULL, '2011-09-01', 1, false, 'series_opened', 'maker', 'exdate', '\xcdba5186336dc7d61b656f8649aeedc83f858d39c49bbf4b97255adb6aa1088f', '{"share":"EEE","series":["EEEQ","call","2011-12-15","1.80"],"against":null,"digest":"a466dac32c7ee8bdaa6e2d15b83e09b980e4d9a7b7fdaff81c6a0e14b43a60d4"}'),
	(24, '01a2ac9c-9c01-718f-9c0e-f65c5f7d55ea', '2026-12-25 09:51:14.423766+00', 11, 23, '2011-09-01', 1, false, 'position_opened', 'maker', 'exdate', '\x7152803b465003d1fc1891622a9ed063eb48121a9c3ca24dcf924f801113bed4', '{"holder":["M1","A"],"series":["EEEQ","call","2011-12-15","1.80"],"quantity":45}'),
	(25, '01a2ac9c-9c01-718f-9c0e-f65d737c1212', '2026-12-25 09:51:14.423766+00', 11, 23, '2011-09-01', 1, false, 'position_opened', 'maker', 'exdate', '\x6a73d14ed6d59daeb276fc37a3ed30092c4360b02a48146943b5289e474ad565', '{"holder":["M2","B"],"series":["EEEQ","call","2011-12-15","1.80"],"quantity":-45}'),
	(26, '01a2ac9c-9c01-718f-9c0e-f65ec2a37355', '2026-12-25 09:51:14.423766+00', 11, NULL, '2011-09-01', 1, false, 'series_opened', 'maker', 'exdate', '\xb4b273327de63894c35e43eb2b687360141c365581d1e46187261d34b117e580', '{"share":"HHH","series":["HHHQ","cfd",null,null],"against":null,"digest":"29b70484817a90554d5317ead75231fe95446f308a93115736efda50fc615f97"}'),
	(27, '01a2ac9c-9c01-718f-9c0e-f65fee3ba1b7', '2026-12-25 09:51:14.423766+00', 11, 26, '2011-09-01', 1, false, 'position_opened', 'maker', 'exdate', '\xca245cffafa5fb5cf32d826928495630abe471077ebaf3e7c4bb18317d4039bb', '{"holder":["M1","A"],"series":["HHHQ","cfd",null,null],"quantity":5}'),
	(28, '01a2ac9c-9c01-718f-9c0e-f660401169d8', '2026-12-25 09:51:14.423766+00', 11, 26, '2011-09-01', 1, true, 'position_opened', 'maker', 'exdate', '\x190a68b884ae79e2f9a8b8496e24374a05c5cf5a76d651de52f5ea58fb6bd931', '{"holder":["M2","B"],"series":["HHHQ","cfd",null,null],"quantity":-5}'),
	(29, '01a2ac9c-9c3a-7128-8ad4-70b21aec6366', '2026-12-25 09:51:14.482762+00', 29, NULL, '2011-09-30', 1, true, 'action_announced', 'maker', 'exdate', '\xf9f1b29e31adc8e8a51b9d9e09a997c4d9bdcbc19c71b6c8e6f0793d0303aab2', '{"terms":{"id":"R","share":"AAA","kind":"rights_issue","held":"1","new":"1","price":"0.90","excluded":"0.00","ex_date":"2011-10-03","announced":null,"isin":null,"method":null,"allocation":"market","ratio_decimals":null,"strike_decimals":2,"size_decimals":0,"new_codes":{"AAAQ":"AAAX","AAAS":"AAAY"}},"ldt":"2011-09-30","source":null}'),
	(30, '01a2ac9c-9c71-7440-9abb-81e9801a22ac', '2026-12-25 09:51:14.534828+00', 30, NULL, '2011-09-30', 1, true, 'close_recorded', 'maker', 'exdate', '\x98afaabc22db4096c5810a8115987266706a10b770042216d33b2fe0cd723577', '{"share":"AAA","date":"2011-09-30","price":"1.80","confirmed":false,"reason":null}'),
	(31, '01a2ac9c-9ca5-71f5-9a50-ebc2421f0cf8', '2026-12-25 09:51:14.584167+00', 31, NULL, '2011-10-03', 1, false, 'action_applied', 'maker', 'exdate', '\x6c2d0d62a39c8b4b5026ac319dbc9d0d7b52e32cdbe57545c6852e8acfd4e530', '{"terms":{"id":"R","share":"AAA","kind":"rights_issue","held":"1","new":"1","price":"0.90","excluded":"0.00","ex_date":"2011-10-03","announced":null,"isin":null,"method":null,"allocation":"market","ratio_decimals":null,"strike_decimals":2,"size_decimals":0,"new_codes":{"AAAQ":"AAAX","AAAS":"AAAY"}},"ldt":"2011-09-30","close":"1.80","principals":{},"digest":"1c77e31d331893c898611d41e94865f35b1b213ccc074aff518f8e4c6e9f568c","treatment":{"scale":{"ratio":"3/4","method":"size"}},"figures":{"close":"1.80","csm":"1.33333333333333","irv":"0.45","top":"1.35"},"series":[{"from":["AAAQ","future","2011-12-15",null],"to":["AAAX","future","2011-12-15",null],"value":null,"factor":"1","before":10,"after":10},{"from":["AAAS","future","2011-12-15",null],"to":["AAAY","future","2011-12-15",null],"value":null,"factor":"1","before":500,"after":500}],"baskets":[]}'),
	(32, '01a2ac9c-9ca5-71f5-9a50-ebc3938e0777', '2026-12-25 09:51:14.584167+00', 31, 31, '2011-10-03', 1, false, 'contract_listed', 'maker', 'exdate', '\x4b5bcbd2b03b463a21292a8657c13579108116333e09047baf4eb7cdf28da96f', '{"code":"AAAX","share":"AAA","size":"133","class":"temporary","parent":"AAAQ","action":"R","listed_on":"2011-10-03","isin":null,"basket":null}'),
	(33, '01a2ac9c-9ca5-71f5-9a50-ebc4cea2cd53', '2026-12-25 09:51:14.584167+00', 31, 31, '2011-10-03', 1, false, 'contract_listed', 'maker', 'exdate', '\x4f20bdd84ec774aaf23bbfad03d6dcadba2c542197a0521009a5fcc8518ce7d8', '{"code":"AAAY","share":"AAA","size":"133","class":"temporary","parent":"AAAS","action":"R","listed_on":"2011-10-03","isin":null,"basket":null}'),
	(34, '01a2ac9c-9ca5-71f5-9a50-ebc5aa8e6f68', '2026-12-25 09:51:14.584167+00', 31, 31, '2011-10-03', 1, false, 'position_closed_out', 'maker', 'exdate', '\x484101d67444ddb6ee3eaa01d5191b4420df05a678a0c1f0080787f3d2ebd106', '{"holder":["M1","A"],"series":["AAAQ","future","2011-12-15",null],"quantity":-10}'),
	(35, '01a2ac9c-9ca5-71f5-9a50-ebc66ef53587', '2026-12-25 09:51:14.584167+00', 31, 31, '2011-10-03', 1, false, 'position_reopened', 'maker', 'exdate', '\x1f745f9eef76959249d714a8bf62a5a9962621655a2367b43b890394e3b28b39', '{"holder":["M1","A"],"series":["AAAX","future","2011-12-15",null],"quantity":10}'),
	(36, '01a2ac9c-9ca5-71f5-9a50-ebc7a0effce7', '2026-12-25 09:51:14.584167+00', 31, 31, '2011-10-03', 1, false, 'position_closed_out', 'maker', 'exdate', '\xf15ed894071d1f48156ac84375fac6b1cb72a182016098438117b6054ce37258', '{"holder":["M2","B"],"series":["AAAQ","future","2011-12-15",null],"quantity":10}'),
	(37, '01a2ac9c-9ca5-71f5-9a50-ebc8138566db', '2026-12-25 09:51:14.584167+00', 31, 31, '2011-10-03', 1, false, 'position_reopened', 'maker', 'exdate', '\x9c96d495c886503561750583862ceee125a4418d0f87f37814ac00c725886d76', '{"holder":["M2","B"],"series":["AAAX","future","2011-12-15",null],"quantity":-10}'),
	(38, '01a2ac9c-9ca5-71f5-9a50-ebc903471760', '2026-12-25 09:51:14.584167+00', 31, 31, '2011-10-03', 1, false, 'position_closed_out', 'maker', 'exdate', '\x7eb98d62692a8bb41caf0d764b6ed690650a7c0d132a1b0900c9ba05c306cc4c', '{"holder":["M1","A"],"series":["AAAS","future","2011-12-15",null],"quantity":-500}'),
	(39, '01a2ac9c-9ca5-71f5-9a50-ebca0f141758', '2026-12-25 09:51:14.584167+00', 31, 31, '2011-10-03', 1, false, 'position_reopened', 'maker', 'exdate', '\xf984d524e767df6b760aaa3aca84991010f5f3ce97766652d74e5658251aa9a8', '{"holder":["M1","A"],"series":["AAAY","future","2011-12-15",null],"quantity":500}'),
	(40, '01a2ac9c-9ca5-71f5-9a50-ebcbefc99f51', '2026-12-25 09:51:14.584167+00', 31, 31, '2011-10-03', 1, false, 'position_closed_out', 'maker', 'exdate', '\x72234812e56204a20fb1034c54af6d203a79b98eb1600d1d8bba89952a19efea', '{"holder":["M2","B"],"series":["AAAS","future","2011-12-15",null],"quantity":500}'),
	(41, '01a2ac9c-9ca5-71f5-9a50-ebcc7cba655c', '2026-12-25 09:51:14.584167+00', 31, 31, '2011-10-03', 1, true, 'position_reopened', 'maker', 'exdate', '\xf12d574ce76d18b9aee384832784adb1c2097c260b2c59e406dc45a4d408392c', '{"holder":["M2","B"],"series":["AAAY","future","2011-12-15",null],"quantity":-500}'),
	(42, '01a2ac9c-9cdc-742b-806c-cd3a7c8b0999', '2026-12-25 09:51:14.646128+00', 42, NULL, '2011-10-05', 1, true, 'trade_booked', 'maker', 'exdate', '\x9fb0286f127b8d6ac3d7301f9dd1826540f6700f4b756cf70653106bf493c393', '{"id":"T1","series":["AAAX","future","2011-12-15",null],"quantity":10,"price":"1.00","buyer":["M2","B"],"seller":["M1","A"]}'),
	(43, '01a2ac9c-9d16-719b-9021-192fadab844e', '2026-12-25 09:51:14.698252+00', 43, NULL, '2011-10-06', 1, false, 'contract_terminated', 'maker', 'exdate', '\x4473eecd8e8daaa9a5ef9450a7985a037176a8e13f9b4ba6dc1cfa8c775586cf', '{"contract":"AAAX","share":"AAA","date":"2011-10-06","quiet_days":0,"reason":null}'),
	(44, '01a2ac9c-9d17-7293-8c6d-67a65ab9215c', '2026-12-25 09:51:14.698252+00', 43, NULL, '2011-10-06', 1, true, 'contract_terminated', 'maker', 'exdate', '\x86022a3c7b312690b7974de2a0eaf82bd438692b2ebfbad447d94190b360612c', '{"contract":"AAAY","share":"AAA","date":"2011-10-06","quiet_days":0,"reason":null}'),
	(45, '01a2ac9c-9d56-7682-82ea-a2cf469cca11', '2026-12-25 09:51:14.759748+00', 45, NULL, '2011-09-05', 1, false, 'book_restated', 'maker', 'exdate', '\x1871fa381dee1c92e76cab0cd318ca54cdc6b617eff3b75ea38bd0a91297ee2b', '{"action":null,"reason":"late"}'),
	(46, '01a2ac9c-9d56-7682-82ea-a2d097e5bc8f', '2026-12-25 09:51:14.759748+00', 45, 45, '2011-09-05', 1, false, 'trade_booked', 'maker', 'exdate', '\x0e79df9b67974c7568261d9e9fb215ca1417ca7f5970928456741271444e6385', '{"id":"L1","series":["FFFQ","future","2011-12-15",null],"quantity":5,"price":"1.80","buyer":["M1","A"],"seller":["M2","B"]}'),
	(47, '01a2ac9c-9d56-7682-82ea-a2d1031484af', '2026-12-25 09:51:14.759748+00', 45, 45, '2011-09-05', 1, true, 'trade_booked', 'maker', 'exdate', '\xec7c00f9ab57b0802382224e9e9867e20ccb993e514bfab98b828d2f098b6abc', '{"id":"L1","series":["GGGQ","future","2011-12-15",null],"quantity":8,"price":"1.80","buyer":["M1","A"],"seller":["M2","B"]}'),
	(48, '01a2ac9c-9d8f-7640-8a58-d88dfcef2570', '2026-12-25 09:51:14.815682+00', 48, NULL, '2011-09-13', 1, false, 'porting_ordered', 'maker', 'exdate', '\xe652e9a9cdfaf29cfc3e2a2b78840d8e792a603cde98549d485423044a783686', '{"from":{"member":"M5","account":"E"},"to":{"member":"M6","account":null},"date":"2011-09-13","reason":"moved"}'),
	(49, '01a2ac9c-9d8f-7640-8a58-d88e589874cf', '2026-12-25 09:51:14.815682+00', 48, 48, '2011-09-13', 1, false, 'share_ported', 'maker', 'exdate', '\xb448e6157dea615504db506396395d41c0ad76b6dcefffa0dc7cc5f9fb88ff00', '{"share":"BBB"}'),
	(50, '01a2ac9c-9d8f-7640-8a58-d88fe51b0dfb', '2026-12-25 09:51:14.815682+00', 48, 49, '2011-09-13', 1, false, 'position_ported', 'maker', 'exdate', '\x71df9b1cacaa0ce026544b903c647ab523ca19fcde396160bee326fe8034bf74', '{"holder":["M5","E"],"series":["BBBQ","future","2011-12-15",null],"quantity":-10}'),
	(51, '01a2ac9c-9d8f-7640-8a58-d8904b3fa84b', '2026-12-25 09:51:14.815682+00', 48, 49, '2011-09-13', 1, true, 'position_ported', 'maker', 'exdate', '\x30a86718b23dc10a7a5cf1c098ef018156fe21e07bff92c5647eb8cc249379d0', '{"holder":["M6","E"],"series":["BBBQ","future","2011-12-15",null],"quantity":10}'),
	(52, '01a2ac9c-9dde-7464-a2c3-da2b245c3267', '2026-12-25 09:51:14.895874+00', 52, NULL, '2011-09-12', 1, false, 'porting_ordered', 'maker', 'exdate', '\x911fa80f912a8abd9b081fc8c4d6a77cd6daaef83e39c7c98dcc320dd4c0c7b3', '{"from":{"member":"M5","account":"E"},"to":{"member":"M7","account":null},"date":"2011-09-12","reason":"earlier"}'),
	(53, '01a2ac9c-9ddf-7261-acf8-c55a273338c8', '2026-12-25 09:51:14.895874+00', 52, 52, '2011-09-12', 1, false, 'share_ported', 'maker', 'exdate', '\xefb167190746cc3a6defd7d76485f468c4e2b11d6d88531597d2aa6871861d00', '{"share":"BBB"}'),
	(54, '01a2ac9c-9ddf-7261-acf8-c55bde62fb87', '2026-12-25 09:51:14.895874+00', 52, 53, '2011-09-12', 1, false, 'position_ported', 'maker', 'exdate', '\xa93d705e0827d733fa1e2e4c709f2077ce2a3edbde4d97d9ef586d96e7d8bd6a', '{"holder":["M5","E"],"series":["BBBQ","future","2011-12-15",null],"quantity":-10}'),
	(55, '01a2ac9c-9ddf-7261-acf8-c55c7c16e3ff', '2026-12-25 09:51:14.895874+00', 52, 53, '2011-09-12', 1, true, 'position_ported', 'maker', 'exdate', '\x1683250f6324952c1e6303b6b2005d3642eb724b712b7608816eb7c863a21f57', '{"holder":["M7","E"],"series":["BBBQ","future","2011-12-15",null],"quantity":10}'),
	(56, '01a2ac9c-9e1e-72d7-ba29-99b522457342', '2026-12-25 09:51:14.963816+00', 56, NULL, '2011-09-02', 1, false, 'series_opened', 'maker', 'exdate', '\x1da4b2deb37754f7d808c9ed40e4bcc08d868e191f97066a4f12190d49cb4082', '{"share":"CCC","series":["CCCQ","future","2011-12-15",null],"against":null,"digest":"fbf12261088c5344486f4764026a049ab88351220c5f4e577a88797d431f50a1"}'),
	(57, '01a2ac9c-9e1e-72d7-ba29-99b69eb22676', '2026-12-25 09:51:14.963816+00', 56, 56, '2011-09-02', 1, false, 'position_opened', 'maker', 'exdate', '\x5816a8dce4c00fa49121cab874b0c310e2e5a0527d98abc2ec77defa9fc97c88', '{"holder":["M2","B"],"series":["CCCQ","future","2011-12-15",null],"quantity":-7}'),
	(58, '01a2ac9c-9e1e-72d7-ba29-99b71206a8e8', '2026-12-25 09:51:14.963816+00', 56, 56, '2011-09-02', 1, true, 'position_opened', 'maker', 'exdate', '\x4943f4b153afb833b0b5930975e0031aee21c9f59d491b444e99948094868780', '{"holder":["M5","E"],"series":["CCCQ","future","2011-12-15",null],"quantity":7}'),
	(59, '01a2ac9c-9e59-7619-b05a-8d40bc60ee0f', '2026-12-25 09:51:15.019679+00', 59, NULL, '2011-09-15', 1, true, 'exercise_booked', 'maker', 'exdate', '\x3bb973d746548d8bb71390ba7788a83ca5aac5a6e8614116b844818eb64d67c3', '{"id":"E1","series":["DDDQ","put","2011-12-15","2.00"],"quantity":20,"long":["M1","A"],"short":["M2","B"]}'),
	(60, '01a2ac9c-9e97-7575-b770-2f794b33136a', '2026-12-25 09:51:15.087975+00', 60, NULL, '2011-09-14', 1, true, 'trade_booked', 'maker', 'exdate', '\xf361c19a790e0cdc11a74dc8b3541123dc4e6ece91044f189d6bd2894469c5a0', '{"id":"S1","series":["DDDQ","put","2011-12-15","2.00"],"quantity":20,"price":"0.10","buyer":["M3","C"],"seller":["M1","A"]}'),
	(61, '01a2ac9c-9ed7-76c1-8af4-00a6793afa8d', '2026-12-25 09:51:15.148273+00', 61, NULL, '2011-09-30', 1, true, 'action_announced', 'maker', 'exdate', '\x225b0652b4d7e01d66e2ea92870ed14cf30e0cbf95811da39818b8a04d7fdadd', '{"terms":{"id":"CR","share":"EEE","kind":"capital_reduction","amount":"0.04","dividend":"0.00","ex_date":"2011-10-03","announced":null,"isin":null,"method":null,"allocation":"market","ratio_decimals":null,"strike_decimals":2,"size_decimals":0,"new_codes":{}},"ldt":"2011-09-30","source":null}'),
	(62, '01a2ac9c-9f0f-726e-9436-e3c285287a1f', '2026-12-25 09:51:15.207717+00', 62, NULL, '2011-09-30', 1, true, 'close_recorded', 'maker', 'exdate', '\xdb60e4af7ee3a77fc17d80b3d5342f5adaa418bfe18169ba45ac61b18e75dc4f', '{"share":"EEE","date":"2011-09-30","price":"1.80","confirmed":false,"reason":null}'),
	(63, '01a2ac9c-9f4f-7678-993a-4fec5321feeb', '2026-12-25 09:51:15.267723+00', 63, NULL, '2011-10-03', 1, true, 'transfer_booked', 'maker', 'exdate', '\xd0d2d4d683cf61829621693f925f2ccda9829f8db7a5e5bd57475228bb68b01c', '{"id":"G1","series":["EEEQ","call","2011-12-15","1.80"],"quantity":45,"from":["M1","A"],"to":["M3","C"]}'),
	(64, '01a2ac9c-9f83-7561-98a1-2411df8f7736', '2026-12-25 09:51:15.319226+00', 64, NULL, '2011-10-03', 1, false, 'action_applied', 'maker', 'exdate', '\xabcc95c1e53dd5daa073fed7ef60d84a2ef180fe74bcc5fd3b0eb01107c5b2dd', '{"terms":{"id":"CR","share":"EEE","kind":"capital_reduction","amount":"0.04","dividend":"0.00","ex_date":"2011-10-03","announced":null,"isin":null,"method":null,"allocation":"market","ratio_decimals":null,"strike_decimals":2,"size_decimals":0,"new_codes":{}},"ldt":"2011-09-30","close":"1.80","principals":{},"digest":"80528a45983750fdce65e78ae214acc110e08412b8c12a0f324138ef16b9898b","treatment":{"scale":{"ratio":"44/45","method":"position"}},"figures":{"adjusted":"1.76","close":"1.80","futures_factor":"1.02272727272727","options_factor":"0.97777777777778","spot":"1.80"},"series":[{"from":["EEEQ","call","2011-12-15","1.80"],"to":["EEEQ","call","2011-12-15","1.76"],"value":null,"factor":"45/44","before":45,"after":46}],"baskets":[]}'),
	(65, '01a2ac9c-9f83-7561-98a1-2412d64ec091', '2026-12-25 09:51:15.319226+00', 64, 64, '2011-10-03', 1, false, 'position_closed_out', 'maker', 'exdate', '\xf96d1fff604817e4ac37fef16c1b18f57209b9ec638891a6bc2be6399a0c003d', '{"holder":["M1","A"],"series":["EEEQ","call","2011-12-15","1.80"],"quantity":-45}'),
	(66, '01a2ac9c-9f83-7561-98a1-241321a26a4f', '2026-12-25 09:51:15.319226+00', 64, 64, '2011-10-03', 1, false, 'position_reopened', 'maker', 'exdate', '\x1e4702f99a1d18aec9e20ac31206e68432b140537152291a8c697b2572fbdd91', '{"holder":["M1","A"],"series":["EEEQ","call","2011-12-15","1.76"],"quantity":46}'),
	(67, '01a2ac9c-9f83-7561-98a1-2414061d1469', '2026-12-25 09:51:15.319226+00', 64, 64, '2011-10-03', 1, false, 'position_closed_out', 'maker', 'exdate', '\x18da744aa5a330f5b851743964cd2e067edc50046dc02cb4c0dab3fdad6d697c', '{"holder":["M2","B"],"series":["EEEQ","call","2011-12-15","1.80"],"quantity":45}'),
	(68, '01a2ac9c-9f83-7561-98a1-2415e8298173', '2026-12-25 09:51:15.319226+00', 64, 64, '2011-10-03', 1, true, 'position_reopened', 'maker', 'exdate', '\x8647af1186c7345558e8dbad176c7bd4b57abcbe64704cfb6633246fd1de1fdd', '{"holder":["M2","B"],"series":["EEEQ","call","2011-12-15","1.76"],"quantity":-46}'),
	(69, '01a2ac9c-9fac-718c-b49f-09a8fb19b740', '2026-12-25 09:51:15.369218+00', 69, NULL, '2011-09-30', 1, true, 'action_announced', 'maker', 'exdate', '\x82457c097c2b7ea47cb0ab2d821ebd845c806fd65bcd2f412585c7fe1a8e8771', '{"terms":{"id":"K","share":"HHH","kind":"cash_takeover","price":"2.00","option_values":[],"ex_date":"2011-10-03","announced":null,"isin":null,"method":null,"allocation":"market","ratio_decimals":null,"strike_decimals":2,"size_decimals":0,"new_codes":{}},"ldt":"2011-09-30","source":null}'),
	(70, '01a2ac9c-9fe5-7160-bc2d-f4016ad34f97', '2026-12-25 09:51:15.418454+00', 70, NULL, '2011-10-03', 1, false, 'action_applied', 'maker', 'exdate', '\x2f2b2b7a98b2820adadc169083150ed2d13d21b78f7e89acded7bc1386c7d3b2', '{"terms":{"id":"K","share":"HHH","kind":"cash_takeover","price":"2.00","option_values":[],"ex_date":"2011-10-03","announced":null,"isin":null,"method":null,"allocation":"market","ratio_decimals":null,"strike_decimals":2,"size_decimals":0,"new_codes":{}},"ldt":"2011-09-30","close":null,"principals":{},"digest":"85ae36d19051681bc2cd846ed25a6b23a8eac39e404f7c631b1ff2c16fb845e5","treatment":{"settle":{"price":"2.00","option_values":[]}},"figures":{"price":"2.00"},"series":[{"from":["HHHQ","cfd",null,null],"to":null,"value":"2.00","factor":null,"before":5,"after":0}],"baskets":[]}'),
	(71, '01a2ac9c-9fe5-7160-bc2d-f4020de8d9c4', '2026-12-25 09:51:15.418454+00', 70, 70, '2011-10-03', 1, false, 'position_closed_out', 'maker', 'exdate', '\x607e25bd902e9de3791bcdb52d28e7919d86a6ac1d9ba4ca9939432b1fbeb180', '{"holder":["M1","A"],"series":["HHHQ","cfd",null,null],"quantity":-5,"value":"2.00"}'),
	(72, '01a2ac9c-9fe5-7160-bc2d-f4039449b9c5', '2026-12-25 09:51:15.418454+00', 70, 70, '2011-10-03', 1, true, 'position_closed_out', 'maker', 'exdate', '\x3f897629d2c3c2cac0a65d1b2df0ddd4548c86ec0ec367f04dd734a3594a3dcd', '{"holder":["M2","B"],"series":["HHHQ","cfd",null,null],"quantity":5,"value":"2.00"}'),
	(73, '01a2ac9c-a017-7778-824a-106c678caad5', '2026-12-25 09:51:15.476151+00', 73, NULL, '2011-10-01', 1, true, 'trade_booked', 'maker', 'exdate', '\x05864a3d25ee4a07ac7cd5e1080bd00d3017afff4c6c2d5410a24321973847cc', '{"id":"W1","series":["HHHQ","cfd",null,null],"quantity":2,"price":"2.00","buyer":["M1","A"],"seller":["M2","B"]}');

INSERT INTO public.facts VALUES
	('share', 'AAA', 1, '2026-12-25', NULL),
	('share', 'AAA', 2, '2026-12-25', NULL),
	('share', 'BBB', 3, '2026-12-25', NULL),
	('share', 'CCC', 4, '2026-12-25', NULL),
	('share', 'DDD', 5, '2026-12-25', NULL),
	('share', 'EEE', 6, '2026-12-25', NULL),
	('share', 'FFF', 7, '2026-12-25', NULL),
	('share', 'GGG', 8, '2026-12-25', NULL),
	('share', 'HHH', 9, '2026-12-25', NULL),
	('share', 'JJJ', 10, '2026-12-25', NULL),
	('share', 'AAA', 11, '2011-09-01', NULL),
	('share', 'AAA', 14, '2011-09-01', NULL),
	('share', 'BBB', 17, '2011-09-01', NULL),
	('share', 'DDD', 20, '2011-09-01', NULL),
	('share', 'EEE', 23, '2011-09-01', NULL),
	('share', 'HHH', 26, '2011-09-01', NULL),
	('share', 'AAA', 29, '2011-09-30', 'R'),
	('close', 'AAA', 30, '2011-09-30', NULL),
	('share', 'AAA', 31, '2011-10-03', 'R'),
	('share', 'AAA', 32, '2011-10-03', NULL),
	('share', 'AAA', 33, '2011-10-03', NULL),
	('share', 'AAA', 43, '2011-10-06', NULL),
	('share', 'AAA', 44, '2011-10-06', NULL),
	('note', '', 45, '2011-09-05', NULL),
	('market', '', 48, '2011-09-13', NULL),
	('share', 'BBB', 49, '2011-09-13', NULL),
	('market', '', 52, '2011-09-12', NULL),
	('share', 'BBB', 53, '2011-09-12', NULL),
	('share', 'CCC', 56, '2011-09-02', NULL),
	('share', 'EEE', 61, '2011-09-30', 'CR'),
	('close', 'EEE', 62, '2011-09-30', NULL),
	('share', 'EEE', 64, '2011-10-03', 'CR'),
	('share', 'HHH', 69, '2011-09-30', 'K'),
	('share', 'HHH', 70, '2011-10-03', 'K');

INSERT INTO public.holders VALUES
	(1, 'M1', 'A'),
	(2, 'M2', 'B'),
	(3, 'M5', 'E'),
	(4, 'M6', 'E'),
	(5, 'M7', 'E'),
	(6, 'M3', 'C');

INSERT INTO public.lineage VALUES
	('R', 'AAA', '2011-10-03', 0.75, 'future', '2011-12-15', 'AAAQ', NULL, 'AAAX', NULL, 10, 10),
	('R', 'AAA', '2011-10-03', 0.75, 'future', '2011-12-15', 'AAAS', NULL, 'AAAY', NULL, 500, 500),
	('CR', 'EEE', '2011-10-03', 0.97777777777778, 'call', '2011-12-15', 'EEEQ', 1.80, 'EEEQ', 1.76, 45, 46),
	('K', 'HHH', '2011-10-03', 1, 'cfd', NULL, 'HHHQ', NULL, NULL, NULL, 5, 0);

INSERT INTO public.movement_blocks VALUES
	('AAAQ', '2011-09-01', 0, '{1,2}', '{1,1}', '{10,-10}', '{12,13}', '{11,11}'),
	('AAAS', '2011-09-01', 0, '{1,2}', '{2,2}', '{500,-500}', '{15,16}', '{14,14}'),
	('BBBQ', '2011-09-01', 0, '{2,3}', '{3,3}', '{-10,10}', '{18,19}', '{17,17}'),
	('DDDQ', '2011-09-01', 0, '{1,2}', '{4,4}', '{20,-20}', '{21,22}', '{20,20}'),
	('EEEQ', '2011-09-01', 0, '{1,2}', '{5,5}', '{45,-45}', '{24,25}', '{23,23}'),
	('HHHQ', '2011-09-01', 0, '{1,2}', '{6,6}', '{5,-5}', '{27,28}', '{26,26}'),
	('AAAQ', '2011-10-03', 0, '{1,2}', '{1,1}', '{-10,10}', '{34,36}', '{31,31}'),
	('AAAS', '2011-10-03', 0, '{1,2}', '{2,2}', '{-500,500}', '{38,40}', '{31,31}'),
	('AAAX', '2011-10-03', 0, '{1,2}', '{7,7}', '{10,-10}', '{35,37}', '{31,31}'),
	('AAAY', '2011-10-03', 0, '{1,2}', '{8,8}', '{500,-500}', '{39,41}', '{31,31}'),
	('AAAX', '2011-10-05', 0, '{1,2}', '{7,7}', '{-10,10}', '{42,42}', '{42,42}'),
	('FFFQ', '2011-09-05', 0, '{2,1}', '{9,9}', '{-5,5}', '{46,46}', '{46,46}'),
	('GGGQ', '2011-09-05', 0, '{2,1}', '{10,10}', '{-8,8}', '{47,47}', '{47,47}'),
	('BBBQ', '2011-09-13', 0, '{3,4}', '{3,3}', '{-10,10}', '{50,51}', '{49,49}'),
	('BBBQ', '2011-09-12', 0, '{3,5}', '{3,3}', '{-10,10}', '{54,55}', '{53,53}'),
	('CCCQ', '2011-09-02', 0, '{2,3}', '{11,11}', '{-7,7}', '{57,58}', '{56,56}'),
	('DDDQ', '2011-09-15', 0, '{1,2,1,2}', '{4,4,12,12}', '{-20,20,-20,20}', '{59,59,59,59}', '{59,59,59,59}'),
	('DDDQ', '2011-09-14', 0, '{1,6}', '{4,4}', '{-20,20}', '{60,60}', '{60,60}'),
	('EEEQ', '2011-10-03', 0, '{1,6}', '{5,5}', '{-45,45}', '{63,63}', '{63,63}'),
	('EEEQ', '2011-10-03', 0, '{1,1,2,2}', '{5,13,5,13}', '{-45,46,45,-46}', '{65,66,67,68}', '{64,64,64,64}'),
	('HHHQ', '2011-10-03', 0, '{1,2}', '{6,6}', '{-5,5}', '{71,72}', '{70,70}'),
	('HHHQ', '2011-10-01', 0, '{2,1}', '{6,6}', '{-2,2}', '{73,73}', '{73,73}');

INSERT INTO public.positions VALUES
	(3, 2, -10),
	(8, 1, 500),
	(8, 2, -500),
	(9, 1, 5),
	(9, 2, -5),
	(10, 1, 8),
	(10, 2, -8),
	(3, 4, 10),
	(3, 3, -10),
	(3, 5, 10),
	(11, 2, -7),
	(11, 3, 7),
	(12, 1, -20),
	(12, 2, 20),
	(4, 1, -20),
	(4, 6, 20),
	(5, 6, 45),
	(5, 1, -45),
	(13, 1, 46),
	(13, 2, -46),
	(6, 1, 2),
	(6, 2, -2);

INSERT INTO public.refinery_schema_history VALUES
	(1, 'log', '2026-12-25T09:51:14.159228955Z', '2547510165124871887'),
	(2, 'projections', '2026-12-25T09:51:14.17295563Z', '6795891465115742016'),
	(3, 'audit_views', '2026-12-25T09:51:14.326278061Z', '10365462452739030866'),
	(4, 'access', '2026-12-25T09:51:14.338061547Z', '3450136958991620822');

INSERT INTO public.series VALUES
	(1, 'AAAQ', 'future', '2011-12-15', NULL, 0, 4),
	(2, 'AAAS', 'future', '2011-12-15', NULL, 0, 4),
	(8, 'AAAY', 'future', '2011-12-15', NULL, 500, 2),
	(7, 'AAAX', 'future', '2011-12-15', NULL, 0, 4),
	(10, 'GGGQ', 'future', '2011-12-15', NULL, 8, 2),
	(9, 'FFFQ', 'future', '2011-12-15', NULL, 5, 2),
	(3, 'BBBQ', 'future', '2011-12-15', NULL, 20, 6),
	(11, 'CCCQ', 'future', '2011-12-15', NULL, 7, 2),
	(12, 'DDDQ', 'future', '2011-12-15', NULL, 20, 2),
	(4, 'DDDQ', 'put', '2011-12-15', 2.00, 20, 6),
	(13, 'EEEQ', 'call', '2011-12-15', 1.76, 46, 2),
	(5, 'EEEQ', 'call', '2011-12-15', 1.80, 45, 6),
	(6, 'HHHQ', 'cfd', NULL, NULL, 2, 6);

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

ALTER TABLE ONLY public.refinery_schema_history
    ADD CONSTRAINT refinery_schema_history_pkey PRIMARY KEY (version);

ALTER TABLE ONLY public.series
    ADD CONSTRAINT series_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT tokens_pkey PRIMARY KEY (hash);

ALTER TABLE ONLY public.undone
    ADD CONSTRAINT undone_pkey PRIMARY KEY (seq);

CREATE INDEX actions_ex_date_idx ON public.actions USING btree (ex_date) WHERE (status = 'announced'::text);

CREATE INDEX actions_share_idx ON public.actions USING btree (share);

CREATE INDEX answers_given_at_idx ON public.answers USING btree (given_at);

CREATE INDEX commands_last_seq_idx ON public.commands USING btree (last_seq) WHERE has_deals;

CREATE INDEX commands_recorded_at_last_seq_idx ON public.commands USING btree (recorded_at, last_seq);

CREATE INDEX contracts_share_idx ON public.contracts USING btree (share);

CREATE INDEX deals_stem_idx ON public.deals USING btree (stem);

CREATE INDEX facts_action_idx ON public.facts USING btree (action) WHERE (action IS NOT NULL);

CREATE INDEX facts_share_effective_on_idx ON public.facts USING btree (share, effective_on) WHERE ((topic)::text = 'close'::text);

CREATE INDEX holders_account_idx ON public.holders USING btree (account);

CREATE INDEX lineage_share_idx ON public.lineage USING btree (share);

CREATE INDEX movement_blocks_bucket_idx ON public.movement_blocks USING btree (bucket);

CREATE INDEX movement_blocks_contract_effective_on_idx ON public.movement_blocks USING btree (contract, effective_on);

CREATE INDEX positions_series_idx ON public.positions USING btree (series);

CREATE INDEX series_contract_expiry_idx ON public.series USING btree (contract, expiry);

CREATE INDEX series_expiry_idx ON public.series USING btree (expiry);

CREATE INDEX series_expiry_idx1 ON public.series USING btree (expiry) WHERE (open_interest > 0);

CREATE TRIGGER events_are_immutable BEFORE DELETE OR UPDATE OR TRUNCATE ON public.events FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_change();

ALTER TABLE public.events ENABLE ALWAYS TRIGGER events_are_immutable;

