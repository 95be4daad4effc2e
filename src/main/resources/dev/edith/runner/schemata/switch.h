/* The switch of edith's mutant schemata, for C89 and later and for C++. It includes no header,
 * since the file that includes it may go on to define a feature macro. */
#ifndef EDITH_SWITCH
#define EDITH_SWITCH
#pragma GCC system_header

#define EDITH_QUOTE(text) #text
#define EDITH_TEXT(macro) EDITH_QUOTE(macro)
#define EDITH_LIBC(name) __asm__(EDITH_TEXT(__USER_LABEL_PREFIX__) #name)
#define EDITH_SHARED __attribute__((weak, visibility("hidden")))
#ifdef __linux__
#define EDITH_APPEND 02001
#else
#define EDITH_APPEND 011
#endif

#ifdef __cplusplus
extern "C" {
#endif

int edith_open(const char *, int, ...) EDITH_LIBC(open);
long edith_read(int, void *, unsigned long) EDITH_LIBC(read);
long edith_write(int, const void *, unsigned long) EDITH_LIBC(write);
int edith_close(int) EDITH_LIBC(close);

EDITH_SHARED int edith_state = 0;
EDITH_SHARED char edith_seen[EDITH_SITES] = {0};

/* Tests are seldom optimised, and a call at each site would double their time. */
#define EDITH_OFF(site) (__atomic_load_n(&edith_seen[site], __ATOMIC_RELAXED) || !edith_arm(site))

/* Tests may close or use up their descriptors later. */
EDITH_SHARED __attribute__((constructor)) void edith_load(void) {
  int state = 0;
  int file = edith_open("EDITH_FOLDER/switch", 0);
  if (edith_read(file, &state, 4) != 4) {
    __builtin_trap();
  }
  edith_close(file);
  __atomic_store_n(&edith_state, state, __ATOMIC_RELAXED);
}

EDITH_SHARED int edith_arm(int site) {
  int state = __atomic_load_n(&edith_state, __ATOMIC_RELAXED);
  if (state >> 8 == site) {
    return state & 255;
  }
  if (state == 0) {
    edith_load();
    return edith_arm(site);
  }
  if (state != 1 && state < 256) {
    __builtin_trap();
  }
  if (!__atomic_exchange_n(&edith_seen[site], 1, __ATOMIC_RELAXED) && state == 1) {
    int file = edith_open("EDITH_FOLDER/hits", EDITH_APPEND);
    if (edith_write(file, &site, 4) != 4) {
      __builtin_trap();
    }
    edith_close(file);
  }
  return 0;
}

#ifdef __cplusplus
}
#endif
#endif
