#pragma once

#include "program/hg-explain.h"

char *hg_explain_refusal(HgMachine *machine);
