char *s　= strdup("a b");
printf("%zu\n", strlen(s)); // prints 4
free(s);
