/* A step's values and diagram as JSON, on stdout. docs/diagram.md has its keys. */
#pragma once

#include "diagram/hg-diagram.h"

void hg_json_moment(const HgMoment *moment, const HgMachine *machine, const char *explanation,
                    const HgDiagram *diagram);
