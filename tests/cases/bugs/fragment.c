int a[2]; a[2] = 1; // finds overflow: a[2]
{ char s[4]; strcpy(s, "hello"); } // finds overflow: s, 4
{ char s[2]; strcpy(s, "hello"); } // finds overflow: s, 2
