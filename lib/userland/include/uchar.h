/* The types of u"..." and U"..." strings. */
#ifndef _UCHAR_H
#define _UCHAR_H

#include <stddef.h>

typedef unsigned short char16_t;
typedef unsigned char32_t;

#endif
