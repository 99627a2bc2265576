/* The commands of prn. Each takes its own name as argv[0], and returns the exit status. */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

int run_command(int argc, char **argv);
int compare_command(int argc, char **argv);
int sweep_command(int argc, char **argv);
int selftest_command(int argc, char **argv);
int reduce_command(int argc, char **argv);
int reproduce_command(int argc, char **argv);
int list_command(int argc, char **argv);

#endif
