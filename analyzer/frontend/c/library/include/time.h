#pragma once

#include <stddef.h>

#define CLOCKS_PER_SEC 1000000L

typedef long time_t;
typedef long clock_t;

struct tm {
  int tm_sec, tm_min, tm_hour, tm_mday, tm_mon, tm_year, tm_wday, tm_yday, tm_isdst;
  long tm_gmtoff;
  const char *tm_zone;
};

time_t time(time_t*);
clock_t clock(void);
double difftime(time_t, time_t);
struct tm *gmtime(const time_t*), *localtime(const time_t*);
char *ctime(const time_t *), *asctime(const struct tm *);
time_t mktime(struct tm*);
size_t strftime(char*, size_t, const char*, const struct tm*);
