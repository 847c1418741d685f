package dev.ovenbird.solver.bound;

/**
 * The batches of one family that last a certain number of slots.
 *
 * @param state what they leave a machine set up for
 */
record BatchKind(int family, int state, int slots) {}
