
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
	('MISSED', 'CCC', 'capital_reduction', '2011-09-30', '2011-10-03', 'announced', NULL, 1),
	('WAITS', 'BBB', 'capital_reduction', '2011-09-30', '2011-10-03', 'announced', NULL, 1),
	('REDONE', 'DDD', 'capital_reduction', '2011-09-30', '2011-10-03', 'applied', 'adjusted', 1);

INSERT INTO public.commands VALUES
	(1, 6, '2026-12-25 09:51:12.119658+00', false),
	(7, 24, '2026-12-25 09:51:12.178542+00', false),
	(25, 25, '2026-12-25 09:51:12.255672+00', false),
	(26, 26, '2026-12-25 09:51:12.302544+00', false),
	(27, 32, '2026-12-25 09:51:12.354587+00', false),
	(33, 33, '2026-12-25 09:51:12.431638+00', true),
	(34, 34, '2026-12-25 09:51:12.488571+00', false),
	(35, 35, '2026-12-25 09:51:12.547996+00', false),
	(36, 36, '2026-12-25 09:51:12.611934+00', false),
	(37, 37, '2026-12-25 09:51:12.6755+00', false),
	(38, 38, '2026-12-25 09:51:12.73199+00', false),
	(39, 39, '2026-12-25 09:51:12.764694+00', false),
	(40, 40, '2026-12-25 09:51:12.823929+00', false),
	(41, 43, '2026-12-25 09:51:12.879004+00', false),
	(44, 44, '2026-12-25 09:51:12.935477+00', false),
	(45, 45, '2026-12-25 09:51:12.975301+00', false),
	(46, 46, '2026-12-25 09:51:13.004687+00', false),
	(47, 47, '2026-12-25 09:51:13.063337+00', false),
	(48, 56, '2026-12-25 09:51:13.208027+00', false),
	(57, 57, '2026-12-25 09:51:13.275965+00', false),
	(58, 58, '2026-12-25 09:51:13.326121+00', false),
	(59, 59, '2026-12-25 09:51:13.375953+00', false),
	(60, 60, '2026-12-25 09:51:13.427436+00', false),
	(61, 61, '2026-12-25 09:51:13.487265+00', true),
	(62, 62, '2026-12-25 09:51:13.538967+00', false),
	(63, 63, '2026-12-25 09:51:13.606247+00', false);

INSERT INTO public.contracts VALUES
	('EEEQ', 'EEE', 100, 'standard', NULL, NULL, NULL, NULL, NULL, NULL, NULL, true),
	('FFFQ', 'FFF', 100, 'standard', NULL, NULL, NULL, NULL, NULL, NULL, NULL, true),
	('AAAQ', 'AAA', 100, 'standard', NULL, NULL, NULL, NULL, NULL, NULL, NULL, true),
	('AAAX', 'AAA', 133, 'temporary', 'AAAQ', 'R', '2011-10-03', '2011-10-06', NULL, NULL, NULL, true),
	('CCCQ', 'CCC', 100, 'standard', NULL, NULL, NULL, NULL, NULL, NULL, NULL, true),
	('BBBQ', 'BBB', 100, 'standard', NULL, NULL, NULL, NULL, NULL, NULL, NULL, true),
	('DDDQ', 'DDD', 100, 'standard', NULL, NULL, NULL, NULL, NULL, NULL, NULL, true);

INSERT INTO public.deals VALUES
	('', '{T1}', '{33}'),
	('', '{T3}', '{61}');

INSERT INTO public.events VALUES
	(1, '01a2ac9c-92fd-7188-b216-00fdd06a2dfd', '2026-12-25 09:51:12.119658+00', 1, NULL, '2026-12-25', 1, false, 'contract_listed', 'maker', 'exdate', '\x74221bb4d9ef6b1862df7436b579bc91a0b611577dcc3aab94abb43a89aa673c', '{"code":"AAAQ","share":"AAA","size":"100","class":"standard","parent":null,"action":null,"listed_on":null,"isin":null,"basket":null}'),
	(2, '01a2ac9c-92fd-7188-b216-00fe0ce699da', '2026-12-25 09:51:12.119658+00', 1, NULL, '2026-12-25', 1, false, 'contract_listed', 'maker', 'exdate', '\xbf0b1db9292c1a642152575298c2c7d1e0292f8e8c4080b1f405d494672f1f95', '{"code":"BBBQ","share":"BBB","size":"100","class":"standard","parent":null,"action":null,"listed_on":null,"isin":null,"basket":null}'),
	(3, '01a2ac9c-92fd-7188-b216-00ff74fad093', '2026-12-25 09:51:12.119658+00', 1, NULL, '2026-12-25', 1, false, 'contract_listed', 'maker', 'exdate', '\x1f3bb783a19d70f7a058014237a1eb7487ddc10f03d2961b3ea0562fcde4a5a0', '{"code":"CCCQ","share":"CCC","size":"100","class":"standard","parent":null,"action":null,"listed_on":null,"isin":null,"basket":null}'),
	(4, '01a2ac9c-92fd-7188-b216-0100035d6306', '2026-12-25 09:51:12.119658+00', 1, NULL, '2026-12-25', 1, false, 'contract_listed', 'maker', 'exdate', '\xf0d81f1c3cdb7a13ae6b0a577a8fa29b77a2bb1aae913d0358c2dc36d058db46', '{"code":"DDDQ","share":"DDD","size":"100","class":"standard","parent":null,"action":null,"listed_on":null,"isin":null,"basket":null}'),
	(5, '01a2ac9c-92fd-7188-b216-0101b46d6761', '2026-12-25 09:51:12.119658+00', 1, NULL, '2026-12-25', 1, false, 'contract_listed', 'maker', 'exdate', '\x51ba538f68becbc0952944c213281b2923d5b0e396ed23aba5b93c8aba47b82d', '{"code":"EEEQ","share":"EEE","size":"100","class":"standard","parent":null,"action":null,"listed_on":null,"isin":null,"basket":null}'),
	(6, '01a2ac9c-92fd-7188-b216-01028f610beb', '2026-12-25 09:51:12.119658+00', 1, NULL, '2026-12-25', 1, true, 'contract_listed', 'maker', 'exdate', '\x70073ebf999edcee0bd5553061f61044c333869fb4784520bff16be7449e45ad', '{"code":"FFFQ","share":"FFF","size":"100","class":"standard","parent":null,"action":null,"listed_on":null,"isin":null,"basket":null}'),
	(7, '01a2ac9c-933b-70d9-b9de-3f8083aa2706', '2026-12-25 09:51:12.178542+00', 7, NULL, '2011-09-01', 1, false, 'series_opened', 'maker', 'exdate', '\x358e327b85cb296a5028ef6e9375d0f5a1f0c52f96c6f189888b2e5913e91fcc', '{"share":"AAA","series":["AAAQ","future","2011-12-15",null],"against":null,"digest":"7ae0ff5eef46b5c1537fb6bba14608d0d60124947e6201c7e4cf6853b6bbf783"}'),
	(8, '01a2ac9c-933b-70d9-b9de-3f815f3c0ad0', '2026-12-25 09:51:12.178542+00', 7, 7, '2011-09-01', 1, false, 'position_opened', 'maker', 'exdate', '\x6b20e397057122f2ad245097af46b0ea0c54cfd4800cc88dac4a571597326f62', '{"holder":["M1","AAA"],"series":["AAAQ","future","2011-12-15",null],"quantity":100}'),
	(9, '01a2ac9c-933b-70d9-b9de-3f82f1a2816e', '2026-12-25 09:51:12.178542+00', 7, 7, '2011-09-01', 1, false, 'position_opened', 'maker', 'exdate', '\x892ab3d3a5421224b71d05350b9fa969cd420f06a353497dba4d7c60d6dddfca', '{"holder":["M2","B"],"series":["AAAQ","future","2011-12-15",null],"quantity":-100}'),
	(10, '01a2ac9c-933b-70d9-b9de-3f83e73b92bc', '2026-12-25 09:51:12.178542+00', 7, NULL, '2011-09-01', 1, false, 'series_opened', 'maker', 'exdate', '\x1ca0f5aa94112d69af5be7f5e7f73bff1868d03875e956be096a6caa34ae74b3', '{"share":"BBB","series":["BBBQ","future","2011-12-15",null],"against":null,"digest":"c21b68380da5fa1cc6b70714eb81ff7cd9502f370d6221c81185256e71a14839"}'),
	(11, '01a2ac9c-933b-70d9-b9de-3f849cee347b', '2026-12-25 09:51:12.178542+00', 7, 10, '2011-09-01', 1, false, 'position_opened', 'maker', 'exdate', '\xf617ed24e73bf9b8a68a95a26a5f9c165f1ce9a040aee1de7a437f03cc9b9444', '{"holder":["M1","BBB"],"series":["BBBQ","future","2011-12-15",null],"quantity":100}'),
	(12, '01a2ac9c-933b-70d9-b9de-3f85aaec1d5b', '2026-12-25 09:51:12.178542+00', 7, 10, '2011-09-01', 1, false, 'position_opened', 'maker', 'exdate', '\xfd6a071d07f082df68cffbea7216afb2a17cb977bfdf1a87a76e70645ec6ef36', '{"holder":["M2","B"],"series":["BBBQ","future","2011-12-15",null],"quantity":-100}'),
	(13, '01a2ac9c-933b-70d9-b9de-3f86e088b728', '2026-12-25 09:51:12.178542+00', 7, NULL, '2011-09-01', 1, false, 'series_opened', 'maker', 'exdate', '\x12c7779ad08a5870826f9e7fe9b859f3511fbcb27946976f52a542cbb0cb93aa', '{"share":"CCC","series":["CCCQ","future","2011-12-15",null],"against":null,"digest":"70d5bb8711a85952839f6bf9dfba35cfbf3370c726e02851590d5a2eef03341f"}'),
	(14, '01a2ac9c-933b-70d9-b9de-3f87ac703855', '2026-12-25 09:51:12.178542+00', 7, 13, '2011-09-01', 1, false, 'position_opened', 'maker', 'exdate', '\x252eb4912fa5a81fa15945c6e65ae83db3b6e6bf7f7837844a9b79c29c6f29ee', '{"holder":["M1","CCC"],"series":["CCCQ","future","2011-12-15",null],"quantity":100}'),
	(15, '01a2ac9c-933b-70d9-b9de-3f88a4cc1983', '2026-12-25 09:51:12.178542+00', 7, 13, '2011-09-01', 1, false, 'position_opened', 'maker', 'exdate', '\x85d23f9ca0f0b0b17838967a9a1a9970042a1188bb16521527a6ebcad69c89e6', '{"holder":["M2","B"],"series":["CCCQ","future","2011-12-15",null],"quantity":-100}'),
	(16, '01a2ac9c-933b-70d9-b9de-3f89e1ed3d70', '2026-12-25 09:51:12.178542+00', 7, NULL, '2011-09-01', 1, false, 'series_opened', 'maker', 'exdate', '\x5f908dbed13c0df70390a6fbe9ca6473ea750db3ac017e5c9e8da00429722117', '{"share":"DDD","series":["DDDQ","future","2011-12-15",null],"against":null,"digest":"442e7a71c1b95d6c835ee1e09142e55a2ed18e6cb53f343ffa8cf3782757e5d5"}'),
	(17, '01a2ac9c-933b-70d9-b9de-3f8a042f9b0a', '2026-12-25 09:51:12.178542+00', 7, 16, '2011-09-01', 1, false, 'position_opened', 'maker', 'exdate', '\xe3651b3bf08f674b2ed66d570ab8178ba196155708b0fbf207ce1c009c6a9833', '{"holder":["M1","DDD"],"series":["DDDQ","future","2011-12-15",null],"quantity":100}'),
	(18, '01a2ac9c-933b-70d9-b9de-3f8b1535811b', '2026-12-25 09:51:12.178542+00', 7, 16, '2011-09-01', 1, false, 'position_opened', 'maker', 'exdate', '\x940e51c82f69882f50426cba9640f8bdeb60e359815f05ad8c8602f7599e008b', '{"holder":["M2","B"],"series":["DDDQ","future","2011-12-15",null],"quantity":-100}'),
	(19, '01a2ac9c-933b-70d9-b9de-3f8caee71546', '2026-12-25 09:51:12.178542+00', 7, NULL, '2011-09-01', 1, false, 'series_opened', 'maker', 'exdate', '\x7f4ef61ced5a4723ff94945264945da94c57b928aad3125c462932b1bd5431b1', '{"share":"EEE","series":["EEEQ","future","2011-12-15",null],"against":null,"digest":"2abed15b5c9fd7768dfdb89c67804b32091453f9ca602beddf8da6eba037d67d"}'),
	(20, '01a2ac9c-933b-70d9-b9de-3f8d4530b3e8', '2026-12-25 09:51:12.178542+00', 7, 19, '2011-09-01', 1, false, 'position_opened', 'maker', 'exdate', '\xf22a1ec7e30ec897d779fa2b20bd4f9c527e87b15bd30be868a9978c9cd3c633', '{"holder":["M1","EEE"],"series":["EEEQ","future","2011-12-15",null],"quantity":100}'),
	(21, '01a2ac9c-933b-70d9-b9de-3f8e3cfe7d91', '2026-12-25 09:51:12.178542+00', 7, 19, '2011-09-01', 1, false, 'position_opened', 'maker', 'exdate', '\x4b68e2d8330789477b566749c1faf9b342294585370589675a7b67dde51ac1b3', '{"holder":["M2","B"],"series":["EEEQ","future","2011-12-15",null],"quantity":-100}'),
	(22, '01a2ac9c-933b-70d9-b9de-3f8f74dd13ad', '2026-12-25 09:51:12.178542+00', 7, NULL, '2011-09-01', 1, false, 'series_opened', 'maker', 'exdate', '\x02530c084a965495fb3816262182c466356ef9435eab648eb1fa612acea2213c', '{"share":"FFF","series":["FFFQ","future","2011-12-15",null],"against":null,"digest":"2f41ce6c5fa5e045a4fb57680b3fa568b3c55662527191454558dd145e2e28c6"}'),
	(23, '01a2ac9c-933b-70d9-b9de-3f9075070ed6', '2026-12-25 09:51:12.178542+00', 7, 22, '2011-09-01', 1, false, 'position_opened', 'maker', 'exdate', '\x5d5d0f9f36a22094fc10295c536e2e2cec2b5698018148854134a5ea17df7c4c', '{"holder":["M1","FFF"],"series":["FFFQ","future","2011-12-15",null],"quantity":100}'),
	(24, '01a2ac9c-933b-70d9-b9de-3f91adcb703e', '2026-12-25 09:51:12.178542+00', 7, 22, '2011-09-01', 1, true, 'position_opened', 'maker', 'exdate', '\xc13b7f4fc8669884d40b6269041dbcacf55d197ccdbd3f33bbd1a4fd9a5a6c5c', '{"holder":["M2","B"],"series":["FFFQ","future","2011-12-15",null],"quantity":-100}'),
	(25, '01a2ac9c-9386-7672-b36d-a7751affd0d9', '2026-12-25 09:51:12.255672+00', 25, NULL, '2011-09-30', 1, true, 'action_announced', 'maker', 'exdate', '\x056f3a09017f5afb2eb0f6ec2adc6ccfcb8e615a3fb787e2b17ae8a189386277', '{"terms":{"id":"R","share":"AAA","kind":"rights_issue","held":"1","new":"1","price":"0.90","excluded":"0.00","ex_date":"2011-10-03","announced":null,"isin":null,"method":null,"allocation":"market","ratio_decimals":null,"strike_decimals":2,"size_decimals":0,"new_codes":{"AAAQ":"AAAX"}},"ldt":"2011-09-30","source":null}'),
	(26, '01a2ac9c-93b5-7112-b7fc-816842288bbd', '2026-12-25 09:51:12.302544+00', 26, NULL, '2011-09-30', 1, true, 'close_recorded', 'maker', 'exdate', '\x743a210c186ac3e178c40c9a2c231c5be3a8dd289ab4a156e4987fefe642fffd', '{"share":"AAA","date":"2011-09-30","price":"1.80","confirmed":false,"reason":null}'),
	(27, '01a2ac9c-93f7-70e4-9fcf-99150660b807', '2026-12-25 09:51:12.354587+00', 27, NULL, '2011-10-03', 1, false, 'action_applied', 'maker', 'exdate', '\xdcebeda4405e0829fda4a6d8822f7f454e998df0ea17e2d9d393476e05b53ddd', '{"terms":{"id":"R","share":"AAA","kind":"rights_issue","held":"1","new":"1","price":"0.90","excluded":"0.00","ex_date":"2011-10-03","announced":null,"isin":null,"method":null,"allocation":"market","ratio_decimals":null,"strike_decimals":2,"size_decimals":0,"new_codes":{"AAAQ":"AAAX"}},"ldt":"2011-09-30","close":"1.80","principals":{},"digest":"b2cb2bd44df7147feb8cc26684c84a5c1b6f1e37f8d91792a30276e11cfe275b","treatment":{"scale":{"ratio":"3/4","method":"size"}},"figures":{"close":"1.80","csm":"1.33333333333333","irv":"0.45","top":"1.35"},"series":[{"from":["AAAQ","future","2011-12-15",null],"to":["AAAX","future","2011-12-15",null],"value":null,"factor":"1","before":100,"after":100}],"baskets":[]}'),
	(28, '01a2ac9c-93f7-70e4-9fcf-991674fc96cb', '2026-12-25 09:51:12.354587+00', 27, 27, '2011-10-03', 1, false, 'contract_listed', 'maker', 'exdate', '\xaa0ef2bf00493580c4d04d04a51a2da64ec6e7e9fe1ce2b692e2b2e9fd2330e9', '{"code":"AAAX","share":"AAA","size":"133","class":"temporary","parent":"AAAQ","action":"R","listed_on":"2011-10-03","isin":null,"basket":null}'),
	(29, '01a2ac9c-93f7-70e4-9fcf-9917e64c4fab', '2026-12-25 09:51:12.354587+00', 27, 27, '2011-10-03', 1, false, 'position_closed_out', 'maker', 'exdate', '\x2d70470edf47ebddad9fc89d536c0dcd4a7dae18ee7f4aa4c460a298fe7ea3c7', '{"holder":["M1","AAA"],"series":["AAAQ","future","2011-12-15",null],"quantity":-100}'),
	(30, '01a2ac9c-93f7-70e4-9fcf-9918870aaee6', '2026-12-25 09:51:12.354587+00', 27, 27, '2011-10-03', 1, false, 'position_reopened', 'maker', 'exdate', '\x2250c07cafd0ccd38755728a6b45e1f1d881e44e5b693ed9d5f7fcc0b04493c2', '{"holder":["M1","AAA"],"series":["AAAX","future","2011-12-15",null],"quantity":100}'),
	(31, '01a2ac9c-93f7-70e4-9fcf-9919f8ae9f5f', '2026-12-25 09:51:12.354587+00', 27, 27, '2011-10-03', 1, false, 'position_closed_out', 'maker', 'exdate', '\xd258d2eb0af35ff927d25905949718d80e511c583a70ef4db7a5be687b6c3af8', '{"holder":["M2","B"],"series":["AAAQ","future","2011-12-15",null],"quantity":100}'),
	(32, '01a2ac9c-93f7-70e4-9fcf-991affe49452', '2026-12-25 09:51:12.354587+00', 27, 27, '2011-10-03', 1, true, 'position_reopened', 'maker', 'exdate', '\xeea0380a7c10613f1e34082dd83c5baf14f0c99fbe1204f9ae0b8015d3142f85', '{"holder":["M2","B"],"series":["AAAX","future","2011-12-15",null],"quantity":-100}'),
	(33, '01a2ac9c-9434-7445-be2f-32957b5f6d77', '2026-12-25 09:51:12.431638+00', 33, NULL, '2011-10-05', 1, true, 'trade_booked', 'maker', 'exdate', '\x3441d1a5ab5f3df5d940d93d408f554a9d0ce8e1f16e3062c46600cc2f8f9b0b', '{"id":"T1","series":["AAAX","future","2011-12-15",null],"quantity":100,"price":"1.00","buyer":["M2","B"],"seller":["M1","AAA"]}'),
	(34, '01a2ac9c-9476-7661-b4d7-7edda199f40e', '2026-12-25 09:51:12.488571+00', 34, NULL, '2011-10-06', 1, true, 'contract_terminated', 'maker', 'exdate', '\x9e036a8dfc1443edb78422e65c143ced75858a03f1cce403b93d7ceb8c3fc9b4', '{"contract":"AAAX","share":"AAA","date":"2011-10-06","quiet_days":0,"reason":null}'),
	(35, '01a2ac9c-94a9-72af-b372-baf235cbf21b', '2026-12-25 09:51:12.547996+00', 35, NULL, '2011-09-30', 1, true, 'action_announced', 'maker', 'exdate', '\xa79e66be769f2176a4d1e2c54e8d2409215e112156c5f234a6953c88612b2086', '{"terms":{"id":"WAITS","share":"BBB","kind":"capital_reduction","amount":"0.04","dividend":"0.00","ex_date":"2011-10-03","announced":null,"isin":null,"method":null,"allocation":"market","ratio_decimals":null,"strike_decimals":2,"size_decimals":0,"new_codes":{}},"ldt":"2011-09-30","source":null}'),
	(36, '01a2ac9c-94f3-73d7-9666-8a4e4af0648c', '2026-12-25 09:51:12.611934+00', 36, NULL, '2011-09-30', 1, true, 'close_recorded', 'maker', 'exdate', '\xde446dfbd3395c29ce5d7e6303a931807134261cf7613dc6753369e4a11b9b28', '{"share":"BBB","date":"2011-09-30","price":"1.80","confirmed":false,"reason":null}'),
	(37, '01a2ac9c-952b-7357-aaf2-592b01fd9ae2', '2026-12-25 09:51:12.6755+00', 37, NULL, '2011-09-30', 1, true, 'action_announced', 'maker', 'exdate', '\xbc24d4fd80e8ddf61b17c5286a0a43e0c59b1f08230810e6cd913e610d63059a', '{"terms":{"id":"MISSED","share":"CCC","kind":"capital_reduction","amount":"0.04","dividend":"0.00","ex_date":"2011-10-03","announced":null,"isin":null,"method":null,"allocation":"market","ratio_decimals":null,"strike_decimals":2,"size_decimals":0,"new_codes":{}},"ldt":"2011-09-30","source":null}'),
	(38, '01a2ac9c-9563-72ed-9bc4-0701a15a6e89', '2026-12-25 09:51:12.73199+00', 38, NULL, '2011-09-30', 1, true, 'close_recorded', 'maker', 'exdate', '\xbe1e92a0df420a0491bc57f2bc9c6a613253cd92a6589f0abfeabe0ab4752076', '{"share":"CCC","date":"2011-09-30","price":"1.80","confirmed":false,"reason":null}'),
	(39, '01a2ac9c-9581-7596-9c37-61ad46828cbf', '2026-12-25 09:51:12.764694+00', 39, NULL, '2011-09-30', 1, true, 'action_announced', 'maker', 'exdate', '\x7fd8f36ce82884267668277d128ba1d4b50312875cef98c4e5e8c12c0b1ca266', '{"terms":{"id":"REDONE","share":"DDD","kind":"capital_reduction","amount":"0.04","dividend":"0.00","ex_date":"2011-10-03","announced":null,"isin":null,"method":null,"allocation":"market","ratio_decimals":null,"strike_decimals":2,"size_decimals":0,"new_codes":{}},"ldt":"2011-09-30","source":null}'),
	(40, '01a2ac9c-95bf-7634-93d9-55832a88b1c0', '2026-12-25 09:51:12.823929+00', 40, NULL, '2011-09-30', 1, true, 'close_recorded', 'maker', 'exdate', '\xb714ff3820ef0c6baa6686195d2e5492afb3e887f43ff99c8581ac67bee1f762', '{"share":"DDD","date":"2011-09-30","price":"1.80","confirmed":false,"reason":null}'),
	(41, '01a2ac9c-95fd-7365-bab8-588628ff5270', '2026-12-25 09:51:12.879004+00', 41, NULL, '2011-10-03', 1, false, 'action_applied', 'maker', 'exdate', '\x6afe6554ceccc27c9795d8a227b022feaf6e0b4fde34a38f90b6a94662c29ee7', '{"terms":{"id":"REDONE","share":"DDD","kind":"capital_reduction","amount":"0.04","dividend":"0.00","ex_date":"2011-10-03","announced":null,"isin":null,"method":null,"allocation":"market","ratio_decimals":null,"strike_decimals":2,"size_decimals":0,"new_codes":{}},"ldt":"2011-09-30","close":"1.80","principals":{},"digest":"0d072e68081e3cdfee71b8fb66605be32ddf0b84c9866769096373d50874e52e","treatment":{"scale":{"ratio":"44/45","method":"position"}},"figures":{"adjusted":"1.76","close":"1.80","futures_factor":"1.02272727272727","options_factor":"0.97777777777778","spot":"1.80"},"series":[{"from":["DDDQ","future","2011-12-15",null],"to":["DDDQ","future","2011-12-15",null],"value":null,"factor":"45/44","before":100,"after":102}],"baskets":[]}'),
	(42, '01a2ac9c-95fd-7365-bab8-58873a9a9ed4', '2026-12-25 09:51:12.879004+00', 41, 41, '2011-10-03', 1, false, 'position_adjusted', 'maker', 'exdate', '\x20ae62e49f20f45a8ecda3966999296da774fd880d2eee6f03d01b4e6e9cc460', '{"holder":["M1","DDD"],"series":["DDDQ","future","2011-12-15",null],"quantity":2}'),
	(43, '01a2ac9c-95fd-7365-bab8-5888d6b25dd1', '2026-12-25 09:51:12.879004+00', 41, 41, '2011-10-03', 1, true, 'position_adjusted', 'maker', 'exdate', '\x4afe3f06dccb2367c20390a913013cedb46a7a18a6cdc53dec6a453829d493af', '{"holder":["M2","B"],"series":["DDDQ","future","2011-12-15",null],"quantity":-2}'),
	(44, '01a2ac9c-962a-7529-80b4-0bd4b8f27c73', '2026-12-25 09:51:12.935477+00', 44, NULL, '2011-10-06', 1, true, 'book_sealed', 'maker', 'exdate', '\x4097d23c22a3143ca5505afb963f7eb53922b74f748c9f3c5d2359a11b53a6d9', '{"date":"2011-10-06","reason":null}'),
	(45, '01a2ac9c-9653-709d-80e1-1bd096b61c9a', '2026-12-25 09:51:12.975301+00', 45, NULL, '2026-12-25', 1, true, 'policy_changed', 'maker', 'exdate', '\xd4df5fda7c6d716fd19455bb9b7702776d30a8d318b6116b18502baacd532bec', '{"four_eyes":true}'),
	(46, '01a2ac9c-9676-760f-ac2b-33b8603b7c57', '2026-12-25 09:51:13.004687+00', 46, NULL, '2011-09-30', 1, true, 'action_approved', 'checker', 'exdate', '\x4c92767b22ec18e94b1e60e57092b7b3e7237668b997d0d792c472bd5b32589b', '{"action":"WAITS","share":"BBB","digest":"b76c6eaa29fb3821a9f4a7ea6a925cec80cfebd27f105bf36fcad178690e79b0"}'),
	(47, '01a2ac9c-96c1-74b2-a6ff-a86b95e68590', '2026-12-25 09:51:13.063337+00', 47, NULL, '2026-12-25', 1, true, 'proposal_made', 'second', 'exdate', '\xb78124216a0773037537c08149178f83b2d75ea60d9a64cf111ecd0da5940afb', '{"summary":"correct REDONE: typo","request":{"correct":{"reason":"typo","action":"REDONE","close":"1.70","terms":null,"nominations":[],"withdraw":false,"deals":[],"positions":null,"date":null,"against":null,"contracts":null,"bust":[],"reinstate":[],"unexpire":[],"later_deals":null,"confirm":false}},"effect":"f00ba944fa98c03a5fc1ee5260c962e5b3cc6ba9eb5c673b409c9ccad6e99b1a"}'),
	(48, '01a2ac9c-9745-730e-8c5b-42867d2f4a19', '2026-12-25 09:51:13.208027+00', 48, NULL, '2026-12-25', 1, false, 'proposal_approved', 'checker', 'exdate', '\xe5ad9e9b71ffbf20e54ba4356160bbb0b125900f417474d2534d4537007c8d35', '{"proposal":47,"reason":null}'),
	(49, '01a2ac9c-9745-730e-8c5b-4287d9823aec', '2026-12-25 09:51:13.208027+00', 48, NULL, '2011-10-03', 1, false, 'book_restated', 'checker', 'exdate', '\x043c068df4c8527898b854c743e8717f50f32b3b9b252eb15334b7b4ec0fa1c4', '{"action":"REDONE","reason":"typo"}'),
	(50, '01a2ac9c-9745-730e-8c5b-42885cb9069c', '2026-12-25 09:51:13.208027+00', 48, 49, '2011-10-03', 1, false, 'event_undone', 'checker', 'exdate', '\x9d9a2c55063f896f14a4418148e2dd0a4ee6b041ffbb94cce209d448332e77cd', '{"seq":41,"share":"DDD","action":"REDONE","deal":null}'),
	(51, '01a2ac9c-9745-730e-8c5b-428962820cdb', '2026-12-25 09:51:13.208027+00', 48, 50, '2011-10-03', 1, false, 'entry_reversed', 'checker', 'exdate', '\xcae6f18c4b316e74eaaa0fef31236039cd653bd95c88657da75add3b266ada51', '{"holder":["M1","DDD"],"series":["DDDQ","future","2011-12-15",null],"quantity":-2}'),
	(52, '01a2ac9c-9745-730e-8c5b-428ab605e99e', '2026-12-25 09:51:13.208027+00', 48, 50, '2011-10-03', 1, false, 'entry_reversed', 'checker', 'exdate', '\x0c4a0afac0e0247594187edc5bd7371d3720d05274552d00c97a37482867aff6', '{"holder":["M2","B"],"series":["DDDQ","future","2011-12-15",null],"quantity":2}'),
	(53, '01a2ac9c-9745-730e-8c5b-428b03baca07', '2026-12-25 09:51:13.208027+00', 48, 49, '2011-09-30', 1, false, 'close_recorded', 'checker', 'exdate', '\x6e6f16262259712a1ca75f993a62b74ae1e5cab8c697c5692475538a3b7804da', '{"share":"DDD","date":"2011-09-30","price":"1.70","confirmed":false,"reason":"typo"}'),
	(54, '01a2ac9c-9745-730e-8c5b-428c0b838f55', '2026-12-25 09:51:13.208027+00', 48, NULL, '2011-10-03', 1, false, 'action_applied', 'checker', 'exdate', '\x661ecd1bbf1f41e1590b7f73af45d64c00c5c327f3aa4e897eb5ad773043926e', '{"terms":{"id":"REDONE","share":"DDD","kind":"capital_reduction","amount":"0.04","dividend":"0.00","ex_date":"2011-10-03","announced":null,"isin":null,"method":null,"allocation":"market","ratio_decimals":null,"strike_decimals":2,"size_decimals":0,"new_codes":{}},"ldt":"2011-09-30","close":"1.70","principals":{},"digest":"522eb96fb41f51d44b1a299609cd6d10a9de5c9834639530a5584aceccf93263","treatment":{"scale":{"ratio":"83/85","method":"position"}},"figures":{"adjusted":"1.66","close":"1.70","futures_factor":"1.02409638554217","options_factor":"0.97647058823529","spot":"1.70"},"series":[{"from":["DDDQ","future","2011-12-15",null],"to":["DDDQ","future","2011-12-15",null],"value":null,"factor":"85/83","before":100,"after":102}],"baskets":[]}'),
	(55, '01a2ac9c-9745-730e-8c5b-428da22bd7e7', '2026-12-25 09:51:13.208027+00', 48, 54, '2011-10-03', 1, false, 'position_adjusted', 'checker', 'exdate', '\xd1269028c6b6fd47efa467ea935c9aa3564c30f643c4e1d020c2b9d6dbfd3527', '{"holder":["M1","DDD"],"series":["DDDQ","future","2011-12-15",null],"quantity":2}'),
	(56, '01a2ac9c-9745-730e-8c5b-428e8994915a', '2026-12-25 09:51:13.208027+00', 48, 54, '2011-10-03', 1, true, 'position_adjusted', 'checker', 'exdate', '\x03a66345693afea6086b160e9d50b538489a15655bd57d75843ddae9f5dbf35f', '{"holder":["M2","B"],"series":["DDDQ","future","2011-12-15",null],"quantity":-2}'),
	(57, '01a2ac9c-9790-740d-a823-5917d6fa4aa3', '2026-12-25 09:51:13.275965+00', 57, NULL, '2026-12-25', 1, true, 'proposal_made', 'maker', 'exdate', '\xf6d9338b2e6900f1a6a372b0c827e65317157440ccf8850a804a44a3ade1e701', '{"summary":"correct the book: late","request":{"correct":{"reason":"late","action":null,"close":null,"terms":null,"nominations":[],"withdraw":false,"deals":[{"name":"l.csv","rows":[[2,{"date":"2011-09-30","trade":{"id":"T2","series":["AAAQ","future","2011-12-15",null],"quantity":3,"price":"1.80","buyer":["M1","AAA"],"seller":["M2","B"]}}]]}],"positions":null,"date":null,"against":null,"contracts":null,"bust":[],"reinstate":[],"unexpire":[],"later_deals":null,"confirm":false}},"effect":"c0f43aeefb951edb73aaffe9414448d1a8b7e5d28c62e53f08c4af127a8d0666"}'),
	(58, '01a2ac9c-97c4-7594-9f6f-2e6c49829dd2', '2026-12-25 09:51:13.326121+00', 58, NULL, '2026-12-25', 1, true, 'proposal_made', 'second', 'exdate', '\x3bd1ce31672e274a487f2504b29ba31243c1ae61e83d5354fd806ac74f3be24c', '{"summary":"correct MISSED: missed","request":{"correct":{"reason":"missed","action":"MISSED","close":null,"terms":null,"nominations":[],"withdraw":false,"deals":[],"positions":null,"date":null,"against":null,"contracts":null,"bust":[],"reinstate":[],"unexpire":[],"later_deals":null,"confirm":false}},"effect":"ea1b1f58b0fc8f28ad2d40e04d0319487a10537aa16d956504954b0b15a10a83"}'),
	(59, '01a2ac9c-97ea-7729-b18b-8fb0c9bc97ba', '2026-12-25 09:51:13.375953+00', 59, NULL, '2026-12-25', 1, true, 'proposal_made', 'maker', 'exdate', '\x5ffdac0469ac2f08d16f7e29dd1dc210d89263a862ab495d1087087afcb6ab9b', '{"summary":"transfer M1/EEE to M3 on 2011-10-10: moved","request":{"port":{"from":{"member":"M1","account":"EEE"},"to":{"member":"M3","account":null},"date":"2011-10-10","reason":"moved"}},"effect":"2f64635a482267557bdda5b702ae56025c0c15b5027583fcbae107a0716759b1"}'),
	(60, '01a2ac9c-9822-7267-98cc-08b0417cad5f', '2026-12-25 09:51:13.427436+00', 60, NULL, '2026-12-25', 1, true, 'proposal_made', 'maker', 'exdate', '\x2acd063f5ae8af9784d4b318830e7fae20ae7802caf5aa36021ffb072c073520', '{"summary":"transfer M1/FFF to M3 on 2011-10-10: moved","request":{"port":{"from":{"member":"M1","account":"FFF"},"to":{"member":"M3","account":null},"date":"2011-10-10","reason":"moved"}},"effect":"5fc88645fb09515687ae204794d81d0cee8d73076d44da1ef2fd3ab958eae4f9"}'),
	(61, '01a2ac9c-985a-70f4-a759-3d94e3fa072c', '2026-12-25 09:51:13.487265+00', 61, NULL, '2011-10-07', 1, true, 'trade_booked', 'maker', 'exdate', '\xd42ea00525458a2ce6b938f3c4dcf92d9cbae6f6030cf56b8134731e559584bc', '{"id":"T3","series":["FFFQ","future","2011-12-15",null],"quantity":5,"price":"1.80","buyer":["M1","FFF"],"seller":["M2","B"]}'),
	(62, '01a2ac9c-9893-76b3-86e9-d606faa17283', '2026-12-25 09:51:13.538967+00', 62, NULL, '2026-12-25', 1, true, 'proposal_made', 'maker', 'exdate', '\x2dcd8ecfbace503189ec76eb7a254a13bb56f1af289fc36213284acb8b6aeec1', '{"summary":"reverse REDONE: too soon","request":{"reverse":{"action":"REDONE","reason":"too soon"}},"effect":"59996aa547eec6b0c091cb6f82e2da3857877e442df8d3b3c01bb0fd78150e2f"}'),
	(63, '01a2ac9c-98d2-7478-882d-f13ed6e38b8b', '2026-12-25 09:51:13.606247+00', 63, NULL, '2026-12-25', 1, true, 'proposal_made', 'maker', 'exdate', '\x096e63485a98f905b3aa6ceb17840fd82b0e6c97804896d4b26c6561d6c9e72c', '{"summary":"seal 2011-10-05: a file is missing","request":{"seal":{"date":"2011-10-05","reason":"a file is missing"}},"effect":"18985ada4186400bd231800875f423e06f77be6106603728874eca4f7a915bd2"}');

INSERT INTO public.facts VALUES
	('share', 'AAA', 1, '2026-12-25', NULL),
	('share', 'BBB', 2, '2026-12-25', NULL),
	('share', 'CCC', 3, '2026-12-25', NULL),
	('share', 'DDD', 4, '2026-12-25', NULL),
	('share', 'EEE', 5, '2026-12-25', NULL),
	('share', 'FFF', 6, '2026-12-25', NULL),
	('share', 'AAA', 7, '2011-09-01', NULL),
	('share', 'BBB', 10, '2011-09-01', NULL),
	('share', 'CCC', 13, '2011-09-01', NULL),
	('share', 'DDD', 16, '2011-09-01', NULL),
	('share', 'EEE', 19, '2011-09-01', NULL),
	('share', 'FFF', 22, '2011-09-01', NULL),
	('share', 'AAA', 25, '2011-09-30', 'R'),
	('close', 'AAA', 26, '2011-09-30', NULL),
	('share', 'AAA', 27, '2011-10-03', 'R'),
	('share', 'AAA', 28, '2011-10-03', NULL),
	('share', 'AAA', 34, '2011-10-06', NULL),
	('share', 'BBB', 35, '2011-09-30', 'WAITS'),
	('close', 'BBB', 36, '2011-09-30', NULL),
	('share', 'CCC', 37, '2011-09-30', 'MISSED'),
	('close', 'CCC', 38, '2011-09-30', NULL),
	('share', 'DDD', 39, '2011-09-30', 'REDONE'),
	('close', 'DDD', 40, '2011-09-30', NULL),
	('share', 'DDD', 41, '2011-10-03', 'REDONE'),
	('seal', '', 44, '2011-10-06', NULL),
	('market', '', 45, '2026-12-25', NULL),
	('share', 'BBB', 46, '2011-09-30', 'WAITS'),
	('proposal', '', 47, '2026-12-25', NULL),
	('note', '', 48, '2026-12-25', NULL),
	('note', '', 49, '2011-10-03', 'REDONE'),
	('share', 'DDD', 50, '2011-10-03', 'REDONE'),
	('share', 'DDD', 53, '2011-09-30', NULL),
	('share', 'DDD', 54, '2011-10-03', 'REDONE'),
	('proposal', '', 57, '2026-12-25', NULL),
	('proposal', '', 58, '2026-12-25', NULL),
	('proposal', '', 59, '2026-12-25', NULL),
	('proposal', '', 60, '2026-12-25', NULL),
	('proposal', '', 62, '2026-12-25', NULL),
	('proposal', '', 63, '2026-12-25', NULL);

INSERT INTO public.holders VALUES
	(1, 'M1', 'AAA'),
	(2, 'M1', 'BBB'),
	(3, 'M1', 'CCC'),
	(4, 'M1', 'DDD'),
	(5, 'M1', 'EEE'),
	(6, 'M1', 'FFF'),
	(7, 'M2', 'B');

INSERT INTO public.lineage VALUES
	('R', 'AAA', '2011-10-03', 0.75, 'future', '2011-12-15', 'AAAQ', NULL, 'AAAX', NULL, 100, 100),
	('REDONE', 'DDD', '2011-10-03', 0.97647058823529, 'future', '2011-12-15', 'DDDQ', NULL, 'DDDQ', NULL, 100, 102);

INSERT INTO public.movement_blocks VALUES
	('AAAQ', '2011-09-01', 0, '{1,7}', '{1,1}', '{100,-100}', '{8,9}', '{7,7}'),
	('BBBQ', '2011-09-01', 0, '{2,7}', '{2,2}', '{100,-100}', '{11,12}', '{10,10}'),
	('CCCQ', '2011-09-01', 0, '{3,7}', '{3,3}', '{100,-100}', '{14,15}', '{13,13}'),
	('DDDQ', '2011-09-01', 0, '{4,7}', '{4,4}', '{100,-100}', '{17,18}', '{16,16}'),
	('EEEQ', '2011-09-01', 0, '{5,7}', '{5,5}', '{100,-100}', '{20,21}', '{19,19}'),
	('FFFQ', '2011-09-01', 0, '{6,7}', '{6,6}', '{100,-100}', '{23,24}', '{22,22}'),
	('AAAQ', '2011-10-03', 0, '{1,7}', '{1,1}', '{-100,100}', '{29,31}', '{27,27}'),
	('AAAX', '2011-10-03', 0, '{1,7}', '{7,7}', '{100,-100}', '{30,32}', '{27,27}'),
	('AAAX', '2011-10-05', 0, '{1,7}', '{7,7}', '{-100,100}', '{33,33}', '{33,33}'),
	('DDDQ', '2011-10-03', 0, '{4,7}', '{4,4}', '{2,-2}', '{42,43}', '{41,41}'),
	('DDDQ', '2011-10-03', 0, '{4,7,4,7}', '{4,4,4,4}', '{-2,2,2,-2}', '{51,52,55,56}', '{50,50,54,54}'),
	('FFFQ', '2011-10-07', 0, '{7,6}', '{6,6}', '{-5,5}', '{61,61}', '{61,61}');

INSERT INTO public.positions VALUES
	(2, 2, 100),
	(2, 7, -100),
	(3, 3, 100),
	(3, 7, -100),
	(5, 5, 100),
	(5, 7, -100),
	(4, 4, 102),
	(4, 7, -102),
	(6, 6, 105),
	(6, 7, -105);

INSERT INTO public.refinery_schema_history VALUES
	(1, 'log', '2026-12-25T09:51:11.930511718Z', '2547510165124871887'),
	(2, 'projections', '2026-12-25T09:51:11.942242475Z', '6795891465115742016'),
	(3, 'audit_views', '2026-12-25T09:51:12.082282282Z', '10365462452739030866'),
	(4, 'access', '2026-12-25T09:51:12.088241261Z', '3450136958991620822');

INSERT INTO public.series VALUES
	(2, 'BBBQ', 'future', '2011-12-15', NULL, 100, 2),
	(3, 'CCCQ', 'future', '2011-12-15', NULL, 100, 2),
	(5, 'EEEQ', 'future', '2011-12-15', NULL, 100, 2),
	(1, 'AAAQ', 'future', '2011-12-15', NULL, 0, 4),
	(7, 'AAAX', 'future', '2011-12-15', NULL, 0, 4),
	(4, 'DDDQ', 'future', '2011-12-15', NULL, 102, 4),
	(6, 'FFFQ', 'future', '2011-12-15', NULL, 105, 4);

INSERT INTO public.undone VALUES
	(47, 48),
	(41, 50);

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

