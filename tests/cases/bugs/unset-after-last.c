char digits[8];
int count = 0;
digits[count++] = '1';
putchar(digits[count]); // finds unset: digits[1], Line 1 declared it
