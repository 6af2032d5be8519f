-- How the extension's objects are declared, and which overload a call gets.
\i sql/setup.psql

CREATE VIEW members AS
SELECT classid, objid FROM pg_depend
WHERE deptype = 'e' AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'frechet');
CREATE VIEW functions AS
SELECT p.* FROM members JOIN pg_proc p ON classid = 'pg_proc'::regclass AND p.oid = objid;

-- An aggregate's strictness and cost are those of its steps.
SELECT proname, string_agg(DISTINCT curve, ' ' ORDER BY curve) AS types,
       bool_and(provolatile = 'i' AND proisstrict AND proparallel = 's') AS immutable_strict_parallel_safe,
       min(procost) = max(procost) AND min(procost) >= 50 AS costed,
       count(DISTINCT proargnames) = count(DISTINCT pronargs) AS same_argument_names
FROM functions, format_type(proargtypes[(proargnames[1] = 'edges_sql')::int], NULL) curve
WHERE proname LIKE 'frechet%' GROUP BY 1 ORDER BY 1;

-- None of these should list anything. Operator families and array types come with their owners.
SELECT pg_describe_object(classid, objid, 0) AS uncommented FROM members
WHERE obj_description(objid, classid::regclass::name) IS NULL AND classid <> 'pg_opfamily'::regclass
  AND objid <> 'frechet_explanation[]'::regtype;
SELECT proname AS unprefixed_or_unsafe FROM functions
WHERE proname !~ '^_?frechet_' OR prosecdef OR proleakproof OR provolatile = 'v'
   OR proparallel::text <> CASE WHEN 'edges_sql' = ANY (proargnames) THEN 'u' ELSE 's' END;
SELECT proname AS depends_on_search_path FROM functions
WHERE probin IS NULL AND prosqlbody IS NULL AND prokind <> 'a';

-- Bare literals are geometry: as geography these would be metres.
\set a '''LINESTRING(0 0,12 0)'''
\set b '''LINESTRING(12 5,0 5)'''
SELECT frechet_distance(:a, :b), :a <~> :b AS operator, frechet_distance_undirected(:a, :b),
       :a <~~> :b AS undirected_operator, frechet_subcurve_distance(:a, 'POINT(3 4)');
SELECT frechet_within(:a, :b, 13), frechet_within_undirected(:a, :b, 5),
       frechet_contains(:a, 'POINT(3 4)', 4), frechet_is_curve('LINESTRING(0 0,180 0)'),
       frechet_within_3d('POINT(0 0 0)', 'POINT(0 3 4)', 5);
SELECT frechet_verify(:a, :b, 13, frechet_certificate(:a, :b, 13)),
       frechet_certificate(:a, :b, 13) -> 'within' AS certified, (frechet_explain(:a, :b, 13)).within,
       ST_Length(frechet_longest_leash(:a, :b)) AS leash,
       (SELECT max(ST_Length(leash)) FROM frechet_matching(:a, :b)) AS matching,
       (SELECT distance FROM frechet_subcurves(:a, 'POINT(3 4)', 5)) AS subcurve,
       frechet_svg(:a, :b, 13) = frechet_svg(:a::geometry, :b::geometry, 13) AS svg;

-- One typed argument decides for the other. Text, and parameters of unknown type, are geometry.
SELECT frechet_distance('POINT(0 0)'::geometry, 'POINT(1 0)') AS geometry,
       round(frechet_distance('POINT(0 0)', 'POINT(1 0)'::geography)) AS geography,
       round('POINT(0 0)'::geography <~> 'POINT(1 0)') AS operator,
       round(frechet_distance(ST_Point(0, 0, 4326), 'POINT(1 0)'::geography)) AS mixed,
       frechet_distance('POINT(0 0)'::text, 'POINT(1 0)'::text) AS text,
       frechet_distance(NULL, NULL) AS nulls;
PREPARE untyped AS SELECT frechet_within($1, $2, $3);
EXECUTE untyped(:a, :b, 13);

-- The functions serve in generated columns and constraints.
CREATE TABLE tracks (geom geometry CHECK (frechet_is_curve(geom)),
                     reach float8 GENERATED ALWAYS AS (geom <~> 'POINT(0 0)') STORED);
SELECT outcome($$INSERT INTO tracks VALUES ('LINESTRING(0 0,3 4)') RETURNING reach$$);
SELECT left(outcome($$INSERT INTO tracks VALUES ('LINESTRING EMPTY') RETURNING reach$$), 5) AS check_violation;
