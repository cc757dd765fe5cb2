/* Bison's parser as a contender: see `support`. It has one more mode, `each`, for a file of statements that
   each end with two zero bytes, and prints 1 or 0 for each. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

int accepts(char *text, size_t length);

void yyerror(const char *message) { (void)message; }

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

static char *read_file(const char *path, size_t *length) {
    FILE *file = fopen(path, "rb");
    if (!file || fseek(file, 0, SEEK_END)) perror(path), exit(1);
    *length = ftell(file);
    rewind(file);
    char *text = calloc(*length + 2, 1);
    if (!text || fread(text, 1, *length, file) != *length) perror(path), exit(1);
    fclose(file);
    return text;
}

static double best_time(char *text, size_t length) {
    double began = now(), best = 1e9;
    for (int passes = 0; passes < 3 || now() - began < 0.15; passes++) {
        double start = now();
        if (!accepts(text, length)) exit(1);
        double elapsed = now() - start;
        if (elapsed < best) best = elapsed;
    }
    return best;
}

int main(int count, char **arguments) {
    for (int index = 2; index < count; index++) {
        size_t length;
        char *text = read_file(arguments[index], &length);
        if (!strcmp(arguments[1], "time")) {
            printf("%.9f\n", best_time(text, length));
        } else if (!strcmp(arguments[1], "each")) {
            for (char *at = text; at < text + length; at += strlen(at) + 2) printf("%d\n", accepts(at, strlen(at)));
        } else {
            puts(accepts(text, length) ? "accepted" : "rejected");
        }
        free(text);
    }
    return 0;
}
