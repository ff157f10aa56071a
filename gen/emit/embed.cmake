# Writes OUTPUT, a C file that holds the text of each of FILES (paths under ROOT, separated by |).
string(REPLACE "|" ";" FILES "${FILES}")
set(arrays "")
set(rows "")
foreach(path IN LISTS FILES)
  string(MAKE_C_IDENTIFIER "${path}" name)
  file(READ "${ROOT}/${path}" hex HEX)
  string(REGEX REPLACE "(................................)" "\\1\n" hex "${hex}")
  string(REGEX REPLACE "([0-9a-f][0-9a-f])" "0x\\1," bytes "${hex}")
  string(APPEND arrays "static const unsigned char ${name}[] = {\n${bytes}0};\n")
  string(APPEND rows "    {\"${path}\", ${name}},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"emit/splice.h\"\n${arrays}"
     "const EmbeddedFile embedded_files[] = {\n${rows}    {NULL, NULL}};\n")
