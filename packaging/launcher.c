// The tarball's bin/rotordeck. A program names its loader by an absolute path, which a tree that may be moved
// cannot give. So this finds the tarball's own loader and has it run the real program, on the tarball's own
// C library. It uses no library itself, and is written for Linux on x86-64.
#include <asm/unistd.h>
#include <linux/limits.h>
#include <stddef.h>

static long system_call(long number, long first, long second, long third) {
  long result;
  __asm__ volatile("syscall"
                   : "=a"(result)
                   : "a"(number), "D"(first), "S"(second), "d"(third)
                   : "rcx", "r11", "memory");
  return result;
}

// Copies `text` to `end`, and returns the new end.
static char* append(char* end, const char* text) {
  while ((*end = *text++) != '\0') ++end;
  return end;
}

static int starts_with(const char* text, const char* start) {
  while (*start != '\0' && *text == *start) ++text, ++start;
  return *start == '\0';
}

enum { room = PATH_MAX + 128 };  // a path and some words

static _Noreturn void fail(const char* reason, const char* path) {
  char message[2 * room];
  const char* end = append(append(append(append(message, "rotordeck: "), reason), path), "\n");
  system_call(__NR_write, 2, (long)message, end - message);
  for (;;) system_call(__NR_exit, 127, 0, 0);
}

// Puts into `path` the name of a file below the top of the tarball.
static void find(char* path, const char* file) {
  long length = system_call(__NR_readlink, (long)"/proc/self/exe", (long)path, PATH_MAX);
  if (length <= 0) fail("cannot find its own folder without ", "/proc");
  for (int slashes = 0; length > 0 && slashes < 2;) slashes += path[--length] == '/';
  append(path + length, file);
}

// A library that the system preloads was built for the system's C library, and may not load beside ours.
static void drop_preloads(char** environment) {
  char** kept = environment;
  for (; *environment != NULL; ++environment) {
    if (!starts_with(*environment, "LD_PRELOAD=") && !starts_with(*environment, "LD_AUDIT="))
      *kept++ = *environment;
  }
  *kept = NULL;
}

// The kernel's stack holds the number of arguments, the arguments, a null and the environment.
_Noreturn void launch(char** stack) {
  const size_t count = (size_t)stack[0];
  char** arguments = stack + 1;
  char** environment = arguments + count + 1;
  char loader[room];
  char program[room];
  find(loader, "/libexec/rotordeck-ld.so");
  find(program, "/libexec/rotordeck");
  drop_preloads(environment);

  const char* words[count + 9];
  const char** word = words;
  *word++ = loader;
  *word++ = "--library-path";
  *word++ = "$ORIGIN/../lib/rotordeck";
  *word++ = "--preload";  // spares the search of a dozen subfolders, which is slow on a shared file system
  *word++ = "$ORIGIN/../lib/rotordeck/libm.so.6:$ORIGIN/../lib/rotordeck/libc.so.6";
  *word++ = "--argv0";  // a link's name chooses the program
  *word++ = count > 0 ? arguments[0] : "";
  *word++ = program;
  for (size_t i = 1; i < count; ++i) *word++ = arguments[i];
  *word = NULL;
  system_call(__NR_execve, (long)loader, (long)words, (long)environment);
  fail("the unpacked tarball must be kept whole; cannot start ", loader);
}

__asm__(".pushsection .text\n.globl _start\n_start: mov %rsp, %rdi\ncall launch\n.popsection");
