/* For a program that has not compiled as it is. Other compilers bring in these headers unasked. */

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __cplusplus
#include <algorithm>
#include <cstdint>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <limits>
#include <sstream>
#include <string>
#else
#define getline students_getline
#endif

/* The libraries of Unix have taken these names, which are free on Windows. */
#define index students_index
#define y0 students_y0
#define y1 students_y1
