int pow(int a, int b) { return b ? a * pow(a, b - 1) : 1; }
printf("%d\n", pow(2, 5)); // prints 32
