/* What every size is less. */
int calc(void) { return 20; }
