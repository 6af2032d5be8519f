-- Everything that the catalog says of the extension and its objects, a line each, without OIDs.
SET search_path = pg_catalog;
WITH RECURSIVE extension AS (SELECT tableoid, * FROM pg_extension WHERE extname = 'frechet'),
-- The members, and their parts, such as the operators and functions of an operator family.
objects (class, id) AS (
  SELECT tableoid, oid FROM extension
  UNION
  SELECT classid, objid FROM objects JOIN pg_depend ON (refclassid, refobjid) = (class, id)
  WHERE deptype = 'e' OR classid IN ('pg_amop'::regclass, 'pg_amproc'::regclass)
     OR deptype = 'i' AND classid IN ('pg_type'::regclass, 'pg_class'::regclass)),
facts (class, id, fact) AS (
  SELECT tableoid, oid, (extversion, extnamespace::regnamespace, extrelocatable, extconfig)::text
  FROM extension
  UNION ALL
  SELECT class, id, 'comment ' || description
  FROM objects JOIN pg_description ON (classoid, objoid) = (class, id)
  UNION ALL
  SELECT class, id, format('depends (%s) on %s', deptype,
                           pg_describe_object(refclassid, refobjid, refobjsubid))
  FROM objects JOIN pg_depend ON (classid, objid) = (class, id)
  UNION ALL
  SELECT tableoid, oid, (CASE prokind WHEN 'a' THEN (pg_get_function_arguments(oid), proparallel)::text
                                      ELSE pg_get_functiondef(oid) END,
                         proacl, proowner::regrole)::text
  FROM pg_proc WHERE (tableoid, oid) IN (TABLE objects)
  UNION ALL
  SELECT 'pg_proc'::regclass, aggfnoid, pg_aggregate::text FROM pg_aggregate
  UNION ALL
  SELECT tableoid, oid, (oprcode::regprocedure, oprresult::regtype, oprcom::regoperator,
                         oprnegate::regoperator, oprrest, oprjoin, oprcanmerge, oprcanhash)::text
  FROM pg_operator
  UNION ALL
  SELECT tableoid, oid, (opcintype::regtype, opckeytype::regtype, opcdefault)::text FROM pg_opclass
  UNION ALL
  SELECT tableoid, oid, (amopstrategy, amopopr::regoperator, amoppurpose,
                         (SELECT opfname FROM pg_opfamily WHERE oid = amopsortfamily))::text
  FROM pg_amop
  UNION ALL
  SELECT tableoid, oid, (amprocnum, amproc::regprocedure)::text FROM pg_amproc
  UNION ALL
  SELECT 'pg_class'::regclass, attrelid, (attnum, attname, format_type(atttypid, atttypmod))::text
  FROM pg_attribute)
SELECT pg_describe_object(class, id, 0) || ': ' || translate(fact, E'\n', ' ')
FROM objects JOIN facts USING (class, id) ORDER BY 1;
