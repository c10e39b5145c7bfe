/* Dates as text. */

#include "library.h"
#include <stdio.h>
#include <string.h>
#include <time.h>

static const char DAYS[7][10] = {"Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"};
static const char MONTHS[12][10] = {"January", "February", "March",     "April",   "May",      "June",
                                    "July",    "August",   "September", "October", "November", "December"};

/* The conversions that stand for others, or for fixed text. */
static const char *meaning_of(int letter) {
    switch (letter) {
    case 'c': return "%a %b %e %T %Y";
    case 'D': case 'x': return "%m/%d/%y";
    case 'F': return "%Y-%m-%d";
    case 'r': return "%I:%M:%S %p";
    case 'R': return "%H:%M";
    case 'T': case 'X': return "%H:%M:%S";
    case 'n': return "\n";
    case 't': return "\t";
    case 'z': return "+0000";
    case 'Z': return "UTC";
    default: return NULL;
    }
}

static int days_in(int year) {
    return 365 + (year % 4 == 0 && (year % 100 != 0 || year % 400 == 0));
}

/* In ISO 8601 a week starts on Monday, and belongs to the year of its Thursday. */
static int iso_week(const struct tm *date, int *year) {
    int thursday = date->tm_yday - (date->tm_wday + 6) % 7 + 3;
    *year = date->tm_year + 1900;
    if (thursday < 0) thursday += days_in(--*year);
    else if (thursday >= days_in(*year)) thursday -= days_in((*year)++);
    return thursday / 7 + 1;
}

static int convert(char *text, size_t size, int letter, const struct tm *date) {
    const char *day = DAYS[(unsigned)date->tm_wday % 7], *month = MONTHS[(unsigned)date->tm_mon % 12];
    int year = date->tm_year + 1900, since_monday = (date->tm_wday + 6) % 7;
    int iso_year, week = iso_week(date, &iso_year);
    if (meaning_of(letter)) return strftime(text, size, meaning_of(letter), date);
    switch (letter) {
    case 'a': return sprintf(text, "%.3s", day);
    case 'A': return sprintf(text, "%s", day);
    case 'b': case 'h': return sprintf(text, "%.3s", month);
    case 'B': return sprintf(text, "%s", month);
    case 'C': return sprintf(text, "%02d", year / 100);
    case 'd': return sprintf(text, "%02d", date->tm_mday);
    case 'e': return sprintf(text, "%2d", date->tm_mday);
    case 'g': return sprintf(text, "%02d", iso_year % 100);
    case 'G': return sprintf(text, "%d", iso_year);
    case 'H': return sprintf(text, "%02d", date->tm_hour);
    case 'I': return sprintf(text, "%02d", (date->tm_hour + 11) % 12 + 1);
    case 'j': return sprintf(text, "%03d", date->tm_yday + 1);
    case 'm': return sprintf(text, "%02d", date->tm_mon + 1);
    case 'M': return sprintf(text, "%02d", date->tm_min);
    case 'p': return sprintf(text, "%cM", date->tm_hour < 12 ? 'A' : 'P');
    case 'S': return sprintf(text, "%02d", date->tm_sec);
    case 'u': return sprintf(text, "%d", since_monday + 1);
    case 'U': return sprintf(text, "%02d", (date->tm_yday + 7 - date->tm_wday) / 7);
    case 'V': return sprintf(text, "%02d", week);
    case 'w': return sprintf(text, "%d", date->tm_wday);
    case 'W': return sprintf(text, "%02d", (date->tm_yday + 7 - since_monday) / 7);
    case 'y': return sprintf(text, "%02d", year % 100);
    case 'Y': return sprintf(text, "%d", year);
    case '%': return sprintf(text, "%%");
    default: return sprintf(text, "%%%c", letter);
    }
}

size_t strftime(char *buffer, size_t size, const char *format, const struct tm *date) {
    size_t used = 0;
    while (*format) {
        char piece[72];
        size_t length = 1;
        piece[0] = *format++;
        if (piece[0] == '%' && *format) {
            if ((*format == 'E' || *format == 'O') && format[1]) format++;
            length = convert(piece, sizeof piece, *format++, date);
        }
        if (used + length >= size) return 0;
        memcpy(buffer + used, piece, length);
        used += length;
    }
    if (size > 0) buffer[used] = '\0';
    return used;
}

static char *as_line(const struct tm *date) {
    static char line[26];
    return strftime(line, sizeof line, "%c\n", date) ? line : NULL;
}

char *asctime(const struct tm *date) {
    return as_line(date);
}

char *ctime(const time_t *moment) {
    struct tm date;
    return as_line(gmtime_r(moment, &date));
}
