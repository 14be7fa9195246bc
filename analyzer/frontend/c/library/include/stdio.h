#pragma once

#include <stdarg.h>
#include <stddef.h>

#define EOF (-1)
#define BUFSIZ 1024
#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2

typedef struct __polycert_stream FILE;
extern FILE *stdin, *stdout, *stderr;

FILE* fopen(const char*, const char*);
int fclose(FILE*), fflush(FILE*), feof(FILE*), ferror(FILE*);
void clearerr(FILE*), rewind(FILE*);
int fseek(FILE*, long, int);
long ftell(FILE*);

int getchar(void), getc(FILE*), fgetc(FILE*), ungetc(int, FILE*);
char* fgets(char*, int, FILE*);
size_t fread(void*, size_t, size_t, FILE*);
int putchar(int), putc(int, FILE*), fputc(int, FILE*);
int puts(const char*), fputs(const char*, FILE*);
size_t fwrite(const void*, size_t, size_t, FILE*);
void perror(const char*);

int printf(const char*, ...);
int fprintf(FILE*, const char*, ...);
int sprintf(char*, const char*, ...);
int snprintf(char*, size_t, const char*, ...);
int vprintf(const char*, va_list);
int vfprintf(FILE*, const char*, va_list);
int vsprintf(char*, const char*, va_list);
int vsnprintf(char*, size_t, const char*, va_list);
int scanf(const char*, ...);
int fscanf(FILE*, const char*, ...);
int sscanf(const char*, const char*, ...);
int vscanf(const char*, va_list);
int vfscanf(FILE*, const char*, va_list);
int vsscanf(const char*, const char*, va_list);
