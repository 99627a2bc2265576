/* Other formats for circuits. For such a file, a complaint about its syntax would not help. */
#include "formats/netlist.h"

#include <fnmatch.h>
#include <string.h>

#define WITH_YOSYS(steps) "convert it with `yosys -p '" steps "'`"
#define WITH_ABC(read) "convert it with `berkeley-abc -c '" read " FILE; write_blif out.blif'`"

static const char VERILOG[] = "Verilog; " WITH_YOSYS("read_verilog -sv FILE; " YOSYS_STEPS);
static const char VHDL[] = "VHDL; `ghdl synth --out=verilog` turns it into Verilog, for Yosys";
static const char RTLIL[] = "Yosys's RTLIL; " WITH_YOSYS("read_rtlil FILE; " YOSYS_STEPS);
static const char PLA[] = "a PLA; " WITH_ABC("read_pla");

/* Each pattern is for the first line that is no comment, in any letter case. */
static const struct {
    const char *pattern, *description;
} FORMATS[] = {
    {"aag [0-9]*", "ASCII AIGER; " WITH_YOSYS("read_aiger FILE; techmap; write_blif out.blif")},
    {"(edif*", "EDIF, whose cells only a vendor's library defines; have the tool that wrote it "
               "write Verilog or BLIF, as Yosys does with `" YOSYS_STEPS "`"},
    {"autoidx [0-9]*", RTLIL},
    {"attribute \\\\*", RTLIL},
    {"module \\\\*[!;(,]", RTLIL},
    {"module *", VERILOG},
    {"`*", VERILOG},
    {"/[/*]*", VERILOG},
    {"(\\**", VERILOG},
    {"--*", VHDL},
    {"library *;*", VHDL},
    {"entity * is*", VHDL},
    {"{*", "JSON; if Yosys wrote it, " WITH_YOSYS("read_json FILE; " YOSYS_STEPS)},
    {".[io] [0-9]*", PLA},
    {".type f*", PLA},
    {"INORDER = *;", "a file of equations; " WITH_ABC("read_eqn")},
    {".model * ;", "SLIF; look for the circuit's BLIF"},
    {"<!DOCTYPE HTML*", "a web page in HTML, perhaps left by a download that failed"},
    {"<html*", "a web page in HTML, perhaps left by a download that failed"},
    {"version *git-lfs*", "a pointer of Git LFS; fetch the file with `git lfs pull`"},
};

/* Any name may start a line of .bench, but the line then goes on with = GATE(. */
static bool drives_a_net(const char *line)
{
    const char *rest = line + strcspn(line, TEXT_BLANKS "=");
    rest += strspn(rest, TEXT_BLANKS);
    return *rest == '=' && rest[1] != '=' && (strchr(rest, '(') || !strchr(rest, ';'));
}

void netlist_refuse_foreign(const struct text *text)
{
    const char *start = text_skip_comments(text->bytes);
    size_t length = strcspn(start, "\n");
    char line[4096];
    snprintf(line, sizeof line, "%.*s", (int)length, start);
    for (size_t i = 0; i < COUNT_OF(FORMATS) && !drives_a_net(line); i++) {
        if (fnmatch(FORMATS[i].pattern, text_trim(line), FNM_CASEFOLD) != 0)
            continue;
        bool has_states = FORMATS[i].description == PLA && strstr(start, "\n.s ");
        text_refuse_at(text, 0, "this is neither .bench nor BLIF, but %s",
                       has_states ? "a state table in KISS2; SIS's state_assign and write_blif "
                                    "make a circuit of it"
                                  : FORMATS[i].description);
        return;
    }
}
