// Usage: scip MODEL.nl SECONDS GAP FILE.sol, or scip --version
// SCIP with its default settings, from the library in PySCIPOpt's wheel, without Python.
#include <cstdlib>
#include <filesystem>

#include "common.hpp"

// The wheel has no headers. These declarations and the status codes are those of SCIP 10.
extern "C" {
struct Scip;
int SCIPmajorVersion();
int SCIPminorVersion();
int SCIPtechVersion();
const char *SCIPlpiGetSolverName();
int SCIPcreate(Scip **);
int SCIPincludeDefaultPlugins(Scip *);
void SCIPsetMessagehdlrQuiet(Scip *, unsigned);
int SCIPsetRealParam(Scip *, const char *, double);
int SCIPreadProb(Scip *, const char *, const char *);
int SCIPsolve(Scip *);
int SCIPgetStatus(Scip *);
int SCIPgetNSols(Scip *);
double SCIPgetPrimalbound(Scip *);
double SCIPgetDualbound(Scip *);
long long SCIPgetNTotalNodes(Scip *);
int SCIPwriteSolutionNl(Scip *);
}

namespace {

constexpr int okay = 1;
constexpr double scip_infinity = 1e20;
enum Status { optimal = 1, infeasible = 2, unbounded = 3, time_limit = 23, memory_limit = 24, gap_limit = 25 };

void require(int code) {
    if (code == okay) return;
    std::fprintf(stderr, "SCIP returned the error code %d\n", code);
    std::exit(1);
}

const char *status_name(int status) {
    switch (status) {
    case optimal:
    case gap_limit: return "optimal";
    case infeasible: return "infeasible";
    case unbounded: return "unbounded";
    case time_limit:
    case memory_limit: return "limit";
    default: return "failed";
    }
}

} // namespace

int main(int argc, char **argv) {
    if (argc != 5) {
        std::printf("SCIP %d.%d.%d with %s\n", SCIPmajorVersion(), SCIPminorVersion(), SCIPtechVersion(),
                    SCIPlpiGetSolverName());
        return argc == 2 ? 0 : 2;
    }
    Scip *scip = nullptr;
    require(SCIPcreate(&scip));
    require(SCIPincludeDefaultPlugins(scip));
    SCIPsetMessagehdlrQuiet(scip, 1);
    require(SCIPsetRealParam(scip, "limits/time", std::atof(argv[2])));
    require(SCIPsetRealParam(scip, "limits/gap", std::atof(argv[3])));
    require(SCIPsetRealParam(scip, "limits/absgap", 1e-6));
    require(SCIPreadProb(scip, argv[1], "nl"));
    require(SCIPsolve(scip));

    bool has_point = SCIPgetNSols(scip) > 0;
    if (has_point) { // SCIP writes beside the model
        require(SCIPwriteSolutionNl(scip));
        std::filesystem::rename(std::filesystem::path(argv[1]).replace_extension(".sol"), argv[4]);
    }
    double bound = SCIPgetDualbound(scip);
    std::printf("\n{\"status\":\"%s\",\"objective\":%s,\"bound\":%s,\"nodes\":%lld}\n",
                status_name(SCIPgetStatus(scip)), json_number(has_point ? SCIPgetPrimalbound(scip) : NAN).c_str(),
                json_number(std::fabs(bound) < scip_infinity ? bound : NAN).c_str(), SCIPgetNTotalNodes(scip));
}
