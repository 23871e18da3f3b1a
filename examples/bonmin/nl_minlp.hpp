// A Bonmin::TMINLP read from an .nl file by the AMPL Solver Library; Debian's Bonmin comes without its own reader.
// It stands for the host's model code, and knows nothing of Pollard.
#ifndef EXAMPLES_BONMIN_NL_MINLP_HPP
#define EXAMPLES_BONMIN_NL_MINLP_HPP

#include <BonTMINLP.hpp>

// Bonmin always minimises: the model's own objective is `sense` times Bonmin's.
Ipopt::SmartPtr<Bonmin::TMINLP> read_minlp(const char *path, double &sense);

#endif
