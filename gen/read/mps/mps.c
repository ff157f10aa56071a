/* The headings of an MPS file, which say who reads the lines below them. */
#include "read/mps/mps.h"

#include "read/mps/sections.h"

#include <string.h>

/* It stands on the heading's line, or on one of its own. */
static CardField only_word(const Mps *mps, const Card *card, const char *wanted) {
    expect_fields(mps, card, card->count == 1 + mps->is_at_heading, wanted);
    return card->field[card->count - 1];
}

static void read_sense(Mps *mps, const Card *card) {
    const CardField word = only_word(mps, card, "MIN or MAX");
    mps->has_sense = true;
    mps->flat.maximizes =
        field_is(word, "MAX") || field_is(word, "MAXIMIZE") || field_is(word, "MAXIMISE");
    if (!mps->flat.maximizes && !field_is(word, "MIN") && !field_is(word, "MINIMIZE") &&
        !field_is(word, "MINIMISE"))
        fail(mps->ctx, word.place, "expected MIN or MAX");
}

static void read_objective_name(Mps *mps, const Card *card) {
    mps->objective_name = only_word(mps, card, "a row's name");
}

typedef void ReadCard(Mps *, const Card *);
static const struct Section {
    const char *word;
    ReadCard *read;
} sections[] = {{"NAME", NULL},
                {"OBJSENSE", read_sense},
                {"OBJSENS", read_sense},
                {"OBJNAME", read_objective_name},
                {"ROWS", mps_read_row},
                {"LAZYCONS", mps_read_row},
                {"USERCUTS", mps_read_row},
                {"COLUMNS", mps_read_column},
                {"RHS", mps_read_side},
                {"RANGES", mps_read_range},
                {"BOUNDS", mps_read_bound},
                {"QUADOBJ", mps_read_triangle},
                {"QSECTION", mps_read_triangle},
                {"QMATRIX", mps_read_square},
                {"QCMATRIX", mps_read_square},
                {"ENDATA", NULL}};

static bool takes_word(const struct Section *section) {
    return section->read == read_sense || section->read == read_objective_name;
}

/* NULL for a line of data, which the free format need not indent. */
static const struct Section *section_of(const Mps *mps, const Card *card,
                                        const struct Section *current) {
    static const char *const refused[] = {"SOS",     "SETS",   "INDICATORS",
                                          "GENCONS", "PWLOBJ", "CSECTION"};
    if (card->is_indented && card->count > 1 && current->read) return NULL;
    for (int k = 0; k < COUNT_OF(sections) && (!card->is_indented || card->count == 1); k++)
        if (field_is(card->field[0], sections[k].word) && (card->count <= 2 || !current->read))
            return &sections[k];
    for (int k = 0; k < COUNT_OF(refused) && !card->is_indented; k++)
        if (field_is(card->field[0], refused[k]))
            fail(mps->ctx, card->place, "the section %s is not supported", refused[k]);
    if (!current->read)
        fail(mps->ctx, card->place, "expected a section of an MPS file, such as NAME or ROWS");

    /* A heading that passed for data would put its lines into the section before it. */
    if (!card->is_indented && card->count == 1 && !takes_word(current))
        fail(mps->ctx, card->field[0].place, "'%s' is not a section of an MPS file",
             field_string(&mps->deck, card->field[0]));
    return NULL;
}

static void begin_section(Mps *mps, const struct Section *section, const Card *card) {
    const bool is_quadratic =
        section->read == mps_read_triangle || section->read == mps_read_square;
    mps->is_at_heading = true;
    if (takes_word(section) && card->count > 1) section->read(mps, card);
    mps->is_at_heading = false;
    if (mps->objective_name.text && mps->rows.count) {
        mps->flat.objective = mps_listed(mps, &mps->row_names, mps->objective_name);
        if (mps->rows.items[mps->flat.objective].kind != 'N')
            fail(mps->ctx, mps->objective_name.place, "the objective must be a row of type N");
    }
    mps->set = (CardField){0};
    mps->has_other_set = mps->in_other_set = false;
    mps->column = -1;
    mps->first_entry = mps->flat.entries.count;
    if (field_is(card->field[0], "QCMATRIX"))
        expect_fields(mps, card, card->count == 2, "QCMATRIX and a row's name");
    mps->quadratic_row = is_quadratic && card->count > 1
                             ? mps_listed(mps, &mps->row_names, card->field[1])
                             : mps->flat.objective;
}

/* Some files end the linear part with ENDATA, and begin the quadratic one with NAME again. */
static bool goes_on(const Mps *mps) {
    Deck rest = mps->deck;
    Card card;
    if (!next_card(&rest, &card)) return false;
    for (int k = 0; k < COUNT_OF(sections); k++)
        if (field_is(card.field[0], sections[k].word)) return true;
    warn(mps->ctx, card.place, "what follows ENDATA is ignored");
    return false;
}

/* PuLP writes the sense as a comment in the first line, and tells its solvers by other means. */
static void warn_of_lost_sense(const Mps *mps, const Source *source) {
    static const char remark[] = "*SENSE:Maximize";
    if (!mps->has_sense && strncmp(source->text, remark, strlen(remark)) == 0)
        warn(mps->ctx, (Place){source->base, sizeof remark - 1},
             "this is a comment, so the objective is minimised; add 'OBJSENSE MAX' to maximise it");
}

Model *read_mps(Context *ctx, const Source *source) {
    Mps mps = {open_deck(ctx, source), ctx, {ctx, {source->base, 1}, .objective = -1}};
    const struct Section *section = sections;
    Card card = {.place = mps.flat.beginning};
    while (section->read || strcmp(section->word, "ENDATA") != 0 || goes_on(&mps)) {
        if (!next_card(&mps.deck, &card))
            fail(ctx, card.place, "the file ends here, without ENDATA; is it cut short?");
        const struct Section *next = section_of(&mps, &card, section);
        if (!next) {
            section->read(&mps, &card);
            continue;
        }
        if (section->read == mps_read_square) mps_require_symmetry(&mps);
        begin_section(&mps, section = next, &card);
    }
    if (!mps.columns.count) fail(ctx, card.place, "the file has no columns");

    warn_of_lost_sense(&mps, source);
    mps_finish_limits(&mps);
    hash_clear(ctx, &mps.entry_index);
    return model_from_flat(&mps.flat);
}
