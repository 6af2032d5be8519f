# Puts an extension script together from the files of sql/extension/.
#
#   awk -f assemble.awk SOURCE...                       the install script
#   awk -f assemble.awk -v since=VERSION SOURCE...      what that version adds, for an upgrade
#
# Blank lines part the sources into paragraphs. One that starts with DECLARE stands for a function,
# its overloads and their comments. Any other is plain SQL. These lines steer a paragraph:
#
#   DECLARE name(arguments)   The function. Its C symbol is its name, without a leading underscore,
#                             and with _geography appended for that type unless the name has it.
#   RETURNS type              Its result.
#   WITH options              Follows LANGUAGE and the properties.
#   PROPERTIES words          Instead of IMMUTABLE STRICT PARALLEL SAFE.
#   SYMBOL name               Instead of the usual C symbol.
#   COMMENT text              Without quotes.
#   FOR type...               One copy for each of geometry, geography and text, in which CURVE
#                             stands for that type and {words} appear only for geography. The
#                             function on text calls that on geometry.
#   PARSES text               The function on text is instead the C function of that on geometry.
#   SINCE version             The release that added it, if that is not the first.

BEGIN {
  RS = ""
  FS = "\n"
  postgis = "@postgis@."
  print "-- Generated from sql/extension/ by make."
  print "\\echo Use \"" (since ? "ALTER EXTENSION frechet UPDATE" : "CREATE EXTENSION frechet CASCADE") \
    "\" to load this file. \\quit\n"
  print "-- Every name of PostGIS is qualified, so that no other object of that name can take its place."
  print "-- PostgreSQL 15 has no notation for its schema, so this block fills it in."
  print "DO $install$ BEGIN EXECUTE replace($script$\n"
}

END {
  print "$script$, '@postgis@', (SELECT extnamespace::regnamespace::text FROM pg_extension"
  print "                        WHERE extname = 'postgis'));"
  print "END $install$;"
}

{
  split("", field)
  plain = ""
  for (line = 1; line <= NF; line++) {
    if (match($line, /^ *(DECLARE|RETURNS|WITH|PROPERTIES|SYMBOL|PARSES|COMMENT|FOR|SINCE) /) &&
        ($1 ~ /^DECLARE / || $line ~ /^(FOR|SINCE) /)) {
      key = substr($line, 1, RLENGTH)
      gsub(/ /, "", key)
      field[key] = substr($line, RLENGTH + 1)
    } else if ($1 ~ /^DECLARE /) {
      field[key] = field[key] "\n" $line
    } else {
      plain = plain $line "\n"
    }
  }
  if (since && FILENAME !~ /upgrade\// && field["SINCE"] != since) next
  count = split(field["FOR"] == "" ? "geometry" : field["FOR"], types, " ")
  for (k = 1; k <= count; k++) print(plain != "" ? for_type(plain, types[k]) : declaration(types[k]))
}

function for_type(text, type) {
  gsub(type == "geography" ? "[{}]" : "[{][^}]*[}]", "", text)
  gsub(/CURVE/, type == "text" ? type : postgis type, text)
  return text
}

function declaration(type,    head, name, signature, options, body, comment) {
  head = for_type(field["DECLARE"], type)
  name = substr(head, 1, index(head, "(") - 1)
  options = (field["PROPERTIES"] != "" ? field["PROPERTIES"] : "IMMUTABLE STRICT PARALLEL SAFE") \
    (field["WITH"] != "" ? " " field["WITH"] : "")
  comment = for_type(field["COMMENT"], type)
  if (type == "text") comment = "the geometry function, for string literals"
  if (type == "text" && field["PARSES"] != "text") {
    sub(/ SUPPORT [a-z0-9_]+/, "", options)
    body = "LANGUAGE sql " options "\n  " geometry_call(name)
  } else {
    body = "AS 'MODULE_PATHNAME', '" symbol(name, type) "'\n  LANGUAGE c " options
  }
  signature = head
  gsub(/ DEFAULT [^,)]+/, "", signature)
  gsub(/'/, "''", comment)
  return "CREATE FUNCTION " head "\n  RETURNS " \
    for_type(field["RETURNS"], type == "text" ? "geometry" : type) "\n  " body ";\n" \
    "COMMENT ON FUNCTION " signature " IS\n  '" comment "';\n"
}

function symbol(name, type) {
  if (field["SYMBOL"] != "") return field["SYMBOL"]
  sub(/^_/, "", name)
  return name (type == "geography" && name !~ /_geography/ ? "_geography" : "")
}

function geometry_call(name,    list, arguments, words, count, n, call) {
  list = substr(field["DECLARE"], length(name) + 2)
  sub(/[)]$/, "", list)
  count = split(list, arguments, ",")
  for (n = 1; n <= count; n++) {
    split(arguments[n], words, " ")
    call = call (n > 1 ? ", " : "") words[1] (words[2] == "CURVE" ? "::" postgis "geometry" : "")
  }
  call = name "(" call ")"
  return field["RETURNS"] ~ /^TABLE/ ? "BEGIN ATOMIC SELECT * FROM " call "; END" : "RETURN " call
}
