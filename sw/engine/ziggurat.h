/* Marsaglia and Tsang's ziggurat for the exponential distribution: layers of equal area that cover
 * its density, so that nearly every draw is one multiplication and no logarithm. */
#ifndef ENGINE_ZIGGURAT_H
#define ENGINE_ZIGGURAT_H

enum { ZIGGURAT_LAYERS = 256 };

/* Layer 0 is the lowest and widest. Its part beyond the width of layer 1 stands for the tail. */
extern const double ZIGGURAT_WIDTHS[ZIGGURAT_LAYERS + 1] __attribute__((visibility("hidden")));

#endif
