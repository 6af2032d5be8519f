-- Changes to the objects of 0.1.0. The objects that 0.2.0 adds follow them.

DO $check$ BEGIN
  IF EXISTS (SELECT FROM pg_opclass JOIN pg_type ON pg_type.oid = opcintype
             WHERE opcname IN ('gist_frechet_ops', 'gist_frechet_geography_ops')
               AND typnamespace <> (SELECT extnamespace FROM pg_extension WHERE extname = 'postgis')) THEN
    RAISE 'frechet 0.1.0 was installed on a type that hides geometry or geography of PostGIS'
      USING ERRCODE = 'object_not_in_prerequisite_state',
            HINT = 'Drop the extension and create it again, or dump and restore the database.';
  END IF;
END $check$;

FOR geometry geography
ALTER OPERATOR FAMILY gist_frechet{_geography}_ops USING gist DROP OPERATOR 3 (CURVE, CURVE);
ALTER FUNCTION _frechet_probe(CURVE, float8, integer) STABLE;
