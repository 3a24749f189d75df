// The constants that steer the search. They decide its speed, never what it proves.
// Weights count in median edge weights, and x in [0, 1] is the fractional point.
#pragma once

namespace cledit::detail::tuning {

// ---- A step of the ascent. Its length is the violation over sigma times an estimate of the curvature.
// Pairs this close to x = 1/2 respond to the step; the others are clipped.
inline constexpr float kResponsiveRadius = 0.6F;
inline constexpr float kResponsiveShare = 0.5F;
// Clipped pairs count a little, since a long step unclips them.
inline constexpr float kClippedShare = 0.2F;
inline constexpr float kLeastCurvature = 3.0F;

// The unit of weight is at least this multiple of the cost per edge. A packing of a far larger unit is
// dropped.
inline constexpr double kLeastUnitPerCost = 1.0;
inline constexpr double kLargestChangeOfUnit = 30.0;

// ---- A round of the ascent. A small sigma moves the bound fast, and a large one settles the point.
inline constexpr float kFirstSigma = 0.1F;
inline constexpr float kNodeSigma = 0.5F;
inline constexpr float kLastSigma = 2.0F;
inline constexpr float kRootSigmaGrowth = 1.004F;
inline constexpr float kNodeSigmaGrowth = 1.01F;
inline constexpr int kRootCentres = 4;
inline constexpr int kNodeCentres = 4;
inline constexpr int kPassesPerCentre = 2;
// The multipliers circle the optimum, so their moving average bounds better than any one of them.
inline constexpr float kRootAveraging = 0.1F;
inline constexpr float kNodeAveraging = 0.1F;
// A fresh average forgets its start as a mean over this many early centres would.
inline constexpr float kAveragingWarmUp = 3.0F;
// A conflict at 0 for longer is no longer stepped, and is dropped once its average is negligible.
inline constexpr int kMostIdleRounds = 1;
inline constexpr float kNegligibleMultiplier = 0.0005F;
// The share of such conflicts at which their memory is reclaimed.
inline constexpr double kMostRetired = 0.25;

// ---- Threads on one packing. At a damping of 0.5 the ascent diverges, and at 0.7 it takes a tenth more
// rounds.
inline constexpr float kDampingPerThread = 0.7F;
inline constexpr unsigned kLargestTeam = 4;
// A smaller packing is stepped in about the time that it takes to wake a thread.
inline constexpr unsigned kLeastCellsForTeam = 50'000;

// ---- Separation. A conflict costs the square of its length in every pass, so short ones pay best.
inline constexpr float kLeastViolation = 0.02F;
inline constexpr float kLeastFirstEnd = 0.05F;
inline constexpr float kLeastGainOfEnd = 0.117F;
inline constexpr int kLongestStar = 60;
inline constexpr int kLongestTabuConflict = 12;
// Up to this size, many short ones pay better.
inline constexpr unsigned kShortTabuGraph = 400;
inline constexpr int kShortTabuConflict = 8;
inline constexpr float kShortTabuViolation = 0.01F;
inline constexpr int kLargestTabuEntry = 5;
inline constexpr int kTabuTenure = 3;
inline constexpr float kStarsPerEnd = 0.03F;
inline constexpr int kRootStars = 4;
inline constexpr int kNodeStars = 4;
inline constexpr int kRootTabuSearches = 2;
inline constexpr int kNodeTabuSearches = 2;
inline constexpr int kTabuSteps = 20;

// ---- When to change course: each is the share of the remaining gap that a window of rounds must close.
inline constexpr int kRootWindow = 10;
inline constexpr int kRoundsPerRootWindow = 8;
inline constexpr int kNodeWindow = 2;
inline constexpr double kThoroughBelow = 0.3;
inline constexpr double kRootStallBelow = 0.05;
inline constexpr double kNodeStallBelow = 0.15;
// The point's own cost shows where the bound is heading. If that is near the target, wait longer.
inline constexpr double kHopefulWithin = 0.2;
inline constexpr double kHopefulPatience = 0.5;
// Fixing reloads the packing, so it waits for the gap to shrink, and for enough pairs to forbid.
inline constexpr double kFixAtGap = 0.6;
inline constexpr double kFixedPairsPerVertex = 1.0;
inline constexpr int kRoundsPerRounding = 4;

// ---- The packing of a component that is not held as a matrix.
// A star of k ends bounds (k - 1) / k of its edges, and takes memory for k^2 / 2 pairs.
inline constexpr int kLongestSparseStar = 32;
inline constexpr int kSparseCandidates = 32;
// With this many links at an average vertex, violated stars are plenty, and a cheap choice among few is best.
inline constexpr unsigned kCrowdedLinks = 500;
inline constexpr int kCrowdedCandidates = 4;
inline constexpr float kSparseGainOfEnd = 0.04F;
inline constexpr float kSparseViolation = 0.1F;
// An end that adds much less than the others did makes a star that is soon displaced.
inline constexpr float kSparseGainOfMean = 0.75F;
// Such ends are taken too once a window of rounds closes less than this share of the gap.
inline constexpr double kSparsePickyAbove = 0.6;
// Where a centre yields many short stars, which take little memory, its neighbours are dealt again.
inline constexpr int kSparseDeals = 3;
inline constexpr float kSparseStarsPerLink = 0.1F;
inline constexpr float kSparseSigma = 0.2F;
inline constexpr float kSparseSigmaGrowth = 1.01F;
inline constexpr int kSparseCentres = 4;
inline constexpr float kSparseAveraging = 0.15F;
inline constexpr double kSparseStallBelow = 0.12;
// An exact evaluation takes a fifth of a round, so it waits until it closes this share of the gap.
inline constexpr double kSparseRecordAbove = 0.04;

// ---- Which conflicts suit a graph.

// Non-edges are light if in a conflict triple they weigh less than this share of the lighter edge, on
// average.
inline constexpr double kLightNonEdges = 0.3;
// A graph of up to this size counts as dense if its mean degree exceeds both this number and this share of
// it.
inline constexpr unsigned kSmallGraph = 200;
inline constexpr double kDenseDegree = 8;
inline constexpr double kDenseShare = 0.15;
// A graph with light non-edges is searched as lists if it lists a smaller share of its pairs than this.
inline constexpr double kSparseBelowDensity = 0.05;
// Where cycles stall, stars on a matrix of the point follow if at least this share of the pairs are edges.
inline constexpr double kStarsFromDensity = 0.01;
inline constexpr double kStarsFromDensityIfFree = 0.05;

// ---- Cycles. An edge has the length 1 - x.

inline constexpr float kCycleViolation = 0.01F;
inline constexpr float kNegligibleLength = 0.003F;
// A path of this many steps is charged the whole violation, so that shorter ones are preferred.
inline constexpr float kHopsPerViolation = 40.0F;
// A search ends at the first path that has this share of the greatest violation possible.
inline constexpr float kEnoughViolation = 0.3F;
inline constexpr double kCycleWorkPerCell = 60.0;
inline constexpr int kCyclesPerSource = 8;
inline constexpr int kLongestGreedyCycle = 1000;
inline constexpr unsigned kGreedyWorkPerArc = 500;
// The scale of a pair is one over its magnitude, within these limits.
inline constexpr float kLeastScale = 0.1F;
inline constexpr float kGreatestScale = 1000.0F;
// Stars of one batch share light pairs, and would overshoot together. So steps shorten once stars join
// cycles.
inline constexpr float kDampingWithStars = 8.0F;
// Separation costs far more than a pass here, so a round has more centres, and the point settles sooner.
inline constexpr float kCycleSigma = 1.0F;
inline constexpr float kCycleLastSigma = 5.0F;
inline constexpr float kCycleSigmaGrowth = 1.02F;
inline constexpr int kCycleCentres = 10;
inline constexpr float kCycleAveraging = 0.2F;
inline constexpr int kCycleWindow = 5;
inline constexpr double kCycleStallBelow = 0.03;
// Fixing builds the lists anew, so it waits until it merges this share of the vertices.
inline constexpr double kLeastFixedShare = 0.05;

// ---- Semidefinite vectors.

// They, and prices on a small graph, are tried if the root leaves this share of its cost open. A narrower gap
// closes in a few nodes.
inline constexpr double kWideGap = 0.004;
inline constexpr unsigned kLeastGramGraph = 30;
inline constexpr unsigned kLargestGramGraph = 256;
// The share of the pairs that respond to a step.
inline constexpr float kGramResponse = 0.78F;
inline constexpr float kGramDamping = 1.0F;
inline constexpr float kGramNoise = 0.01F;
// With semidefinite vectors, short conflicts suffice, and a tree of many quick nodes is best.
inline constexpr int kSemidefiniteCentres = 3;
inline constexpr float kSemidefiniteSigma = 0.78F;
inline constexpr float kSemidefiniteSigmaGrowth = 1.02F;
inline constexpr float kSemidefiniteAveraging = 0.18F;
inline constexpr double kSemidefiniteStallBelow = 0.35;
inline constexpr int kSemidefiniteStars = 3;
inline constexpr int kSemidefiniteTabuSearches = 3;
inline constexpr int kSemidefiniteTabuConflict = 7;
inline constexpr float kSemidefiniteViolation = 0.008F;
inline constexpr float kSemidefiniteGainOfEnd = 0.055F;

// ---- Large conflicts.

inline constexpr unsigned kLeastLargeConflict = 8;
// A vertex joins a shape if this share of its pairs to it have the right sign.
inline constexpr double kShapeAgreement = 0.8;

// ---- Regions.

inline constexpr unsigned kLeastGraphForRegions = 60;
// The gap lies at the pairs whose x differs this much from the incumbent.
inline constexpr float kFractional = 0.1F;
inline constexpr int kFirstHops = 2;
inline constexpr int kMostHops = 5;
// A hub has this multiple of the mean degree.
inline constexpr double kHubDegree = 4.0;
// As a share of the graph. A larger region is hardly easier than the whole.
inline constexpr double kLargestRegion = 0.6;
inline constexpr double kLeastInnerLoad = 0.85;
// A round of regions may take this multiple of the search's work so far.
inline constexpr double kRegionWork = 2.0;
// A smaller region is solved in about the time that it takes to hand it to another thread.
inline constexpr unsigned kLeastPostedRegion = 25;
// Regions that close this share of the gap are tried again below the node.
inline constexpr double kRegionsPay = 0.3;

// ---- Where prices are tried.

// As a prover of their own, from this size on and below this mean degree.
inline constexpr unsigned kLeastPricedGraph = 200;
inline constexpr double kPricedDegree = 30.0;
// In the search, from this size to kSmallGraph and below that degree, where the packing has left a gap at the
// root.
inline constexpr unsigned kLeastPricedTree = 20;
// The tree goes by them if they leave at most this share of the packing's gap.
inline constexpr double kPricesPay = 0.65;
// Shares of all pairs that are edges. Heavy edges make larger clusters, and so longer searches.
inline constexpr double kPricesBelowDensity = 0.45;
inline constexpr double kWeightedPricesBelowDensity = 0.2;

// ---- The ascent of prices. A falling sigma settles the prices, which the bound rests on.

inline constexpr double kPriceSigma = 1.0;
inline constexpr double kNodePriceSigma = 0.5;
inline constexpr double kPriceSigmaDecay = 0.995;
inline constexpr double kLeastPriceSigma = 0.05;
inline constexpr int kPriceCentres = 20;
inline constexpr int kPricePasses = 3;
inline constexpr int kCentresPerFullPass = 2;
inline constexpr float kPriceAveraging = 0.2F;
inline constexpr unsigned kMostIdlePriceRounds = 4;
// Prices have stalled when a window of rounds closes less than this share of the gap.
inline constexpr double kPriceStallBelow = 0.05;
inline constexpr int kPriceWindow = 8;
inline constexpr int kNodePriceWindow = 3;
// A node branches once the known sets alone keep this share of its gap open.
inline constexpr double kNodePriceStall = 0.2;
inline constexpr unsigned kPriceRoundsPerRounding = 3;
inline constexpr float kRoundingNoise = 0.1F;
inline constexpr int kPolishEpochs = 10;

// ---- The search for underpriced sets. A vertex is hard if its search does not end within its work.

// Heuristic pricing goes on until they raise the prices by less than this share.
inline constexpr double kHeuristicPricingUntil = 0.004;
inline constexpr unsigned kFirstSearchWork = 200'000;
// The checker allows a vertex over a hundred times as much.
inline constexpr unsigned kMostSearchWork = 400'000'000;
// What all hard vertices may take in one round.
inline constexpr double kHardWork = 3e8;
inline constexpr double kHardWorkPerArc = 100.0;
// Prices are given up if hard vertices have this share of the pairs.
inline constexpr double kMostHardShare = 0.15;
// In the last round, the price of a hard vertex is raised by this, and then by ever more.
inline constexpr double kFirstSurcharge = 0.5;

// ---- A packing on the dense core.

// The core holds the vertices whose search needs more than this, and ends where so many samples in a row do
// not.
inline constexpr unsigned kCoreSearchWork = 1'000'000;
inline constexpr unsigned kEasyBeyondCore = 8;
// As a share of the vertices.
inline constexpr double kLargestCore = 0.25;
inline constexpr unsigned kCoreRoundsPerPricing = 6;
inline constexpr unsigned kPriceRoundsPerCore = 2;
inline constexpr double kCoreStallBelow = 0.02;
// Prices with a core are given up unless they head for this share of the gap that they found.
inline constexpr double kCorePays = 0.3;

// ---- Odd sets.

// They are sought once new sets explain less than this share of the gap.
inline constexpr double kTollsWithin = 0.5;
inline constexpr float kLeastShare = 0.02F;
inline constexpr float kOddSetHop = 0.005F;
inline constexpr float kOddSetViolation = 0.05F;
inline constexpr unsigned kOddSetWorkPerSet = 1000;

// ---- Annealing. Runs grow in length, so that easy instances end early. Each draws its first
// temperature, mostly near the low end, since dense graphs freeze far hotter than sparse ones.
inline constexpr double kColdest = 0.1;
inline constexpr double kLeastHottest = 0.3;
inline constexpr double kHottestRange = 20.0;
inline constexpr double kFirstRunEpochs = 8.0;
inline constexpr double kLongestRunEpochs = 2000.0;
inline constexpr double kRunGrowth = 1.25;
inline constexpr int kRunsPerFreshStart = 3;
inline constexpr double kCoarseEpochShare = 0.25;

// ---- The population of a dense graph.

inline constexpr unsigned kLeastPopulationGraph = 30;
inline constexpr unsigned kLargestPopulationGraph = 5000;
inline constexpr double kPopulationDensity = 0.25;
inline constexpr int kRunsBeforePopulation = 6;
// Its work, as a multiple of that of the plain runs.
inline constexpr double kPopulationShare = 15.0;
inline constexpr unsigned kPopulationSize = 20;
inline constexpr unsigned kMostFirstClusters = 16;
inline constexpr double kFirstPopulationEpochs = 1000.0;
inline constexpr double kBlendEpochShare = 0.3;
inline constexpr double kPopulationGrowth = 1.5;
inline constexpr unsigned kMostFruitlessRuns = 200;
inline constexpr double kAlike = 0.8;
// The share of the vertices that move in an epoch: at the start of a run from scratch and from a blend, and
// at the end.
inline constexpr double kFirstMovingShare = 0.5;
inline constexpr double kBlendMovingShare = 0.2;
inline constexpr double kLastMovingShare = 0.04;
inline constexpr double kSteering = 0.25;
inline constexpr unsigned kMostEpochsPerStep = 8;

// ---- Annealing under a limit on the number of clusters.
inline constexpr int kCountedRuns = 100;
inline constexpr int kCountedEpochs = 30;
inline constexpr unsigned kUnrelatedClusters = 16;
inline constexpr double kForbiddenPenalty = 1e9;

// ---- Sharing time, in units of Work.
// Up to this size a component becomes a matrix at once. A larger one gets the sparse packing first.
inline constexpr unsigned kDirectlyDense = 1500;
// A new component runs this long before the next one starts, so easy ones never pile up in memory.
inline constexpr double kHeadStart = 5e6;
inline constexpr double kShortestSlice = 1e5;
inline constexpr double kLongestSlice = 4e6;
// Threads start only after this much work, since an easy instance takes less than they do to start.
inline constexpr double kWorkBeforeThreads = 2e6;
// The local search goes first for a moment. Then it gets these multiples of the proof's work: while it
// keeps finding solutions, once it has gone quiet, and once it has long been quiet.
inline constexpr double kWarmUpPerArc = 200.0;
inline constexpr double kLongestWarmUp = 1e8;
inline constexpr double kLivelyWithin = 4.0;
inline constexpr double kQuietWithin = 30.0;
inline constexpr double kLivelyShare = 0.5;
inline constexpr double kQuietShare = 0.1;
inline constexpr double kSilentShare = 0.03;
// The most for a large component.
inline constexpr double kSparseShare = 0.15;
inline constexpr double kHeuristicShare = 30.0;
// Once a tree has taken this much, its open branch of least bound gets this multiple of the depth-first work.
inline constexpr double kWorkBeforeProbes = 1.5e9;
inline constexpr double kProbeShare = 1.0;
// Each search sets up its whole graph, so on a large one probes have to be rare.
inline constexpr double kProbeDebtPerByte = 4.0;
inline constexpr unsigned kLongestShelf = 20'000;
// A remote task for another rank is this share of what each has done so far, within these limits for each of
// its threads.
inline constexpr double kRemoteTaskShare = 0.03;
inline constexpr double kShortestRemoteTask = 2e7;
inline constexpr double kLongestRemoteTask = 5e9;
// An answer takes the first rank about this long, and it has to keep up with all others.
inline constexpr double kRemoteTaskPerRank = 1e6;
// Under --heuristic a remote task is a local search from scratch, which needs longer.
inline constexpr double kHeuristicRemoteTaskFactor = 30.0;
// A smaller component is not sent to another rank.
inline constexpr unsigned kLeastArcsForRemoteTask = 200;
// Without a time limit, a component that cannot be searched ends after this much fruitless annealing.
inline constexpr double kPatiencePerArc = 1e5;

}  // namespace cledit::detail::tuning
