#include <stdio.h>
#include <stdlib.h>
#include <string.h>
int main(void) {
  char text[400], *line = NULL;
  size_t size = 0;
  memset(text, 'x', sizeof text);
  text[5] = '\n';
  FILE *file = fmemopen(text, sizeof text, "r");
  while (getline(&line, &size, file) > 0)
    printf("%zu\n", size);
  fclose(file);
  return 0; /* leak */
}
