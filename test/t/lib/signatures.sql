-- The extension's public functions and operators, a row for each overload: its name, its signature
-- as the reference writes it, and the columns of its result.
WITH members AS (
  SELECT classid, objid FROM pg_depend
  WHERE deptype = 'e' AND refobjid = (SELECT oid FROM pg_extension WHERE extname = 'frechet')),
signatures (name, signature, columns) AS (
  SELECT proname,
         format('%s(%s)%s RETURNS %s', proname, pg_get_function_arguments(p.oid),
                CASE prokind WHEN 'w' THEN ' OVER (...)' END, pg_get_function_result(p.oid)),
         proargnames[pronargs + 1:]
           || ARRAY(SELECT attname::text FROM pg_type JOIN pg_attribute ON attrelid = typrelid
                    WHERE pg_type.oid = prorettype ORDER BY attnum)
  FROM members JOIN pg_proc p ON classid = p.tableoid AND objid = p.oid
  WHERE proname NOT LIKE '\_%'
  UNION ALL
  SELECT oprname,
         format('(a %s) %s (b %s) RETURNS %s', oprleft::regtype, oprname, oprright::regtype,
                oprresult::regtype),
         '{}'
  FROM members JOIN pg_operator o ON classid = o.tableoid AND objid = o.oid
  WHERE (SELECT proname FROM pg_proc WHERE oid = oprcode) NOT LIKE '\_%')
SELECT name,
       regexp_replace(replace(signature, 'double precision', 'float8'),
                      $$DEFAULT (?:('\w+')::text|'?([^',):]+)'?::(?!text)\w+)$$, 'DEFAULT \1\2', 'g'),
       array_to_string(columns, ' ')
FROM signatures
ORDER BY 1, 2;
