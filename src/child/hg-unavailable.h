/* For a system on which Heapgrid cannot run programs. */
#pragma once

/* Translated. */
const char *hg_explain_unavailable(void);
