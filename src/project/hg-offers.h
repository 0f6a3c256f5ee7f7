/* Finds the files beside a program that define what it lacks. */
#pragma once

#include "child/hg-record-request.h"
#include "formats/hg-problems.h"

/* `messages` are the linker's. Sets the offers, by their names as seen from `path`, and a note. */
void hg_offer_files(const HgRecordRequest *request, const char *path, const char *messages,
                    HgProblems *problems);
