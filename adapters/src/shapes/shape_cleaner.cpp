// The proofs bound how much a gap grows. But a model's real gaps may be wider than it declares, between the
// few points at which OCCT checks them, and new parameters move those points. So each changed face is checked
// too.
#include "shapes/shape_cleaner.hpp"

#include <fmt/core.h>

#include <Message_ProgressScope.hxx>
#include <TopExp_Explorer.hxx>
#include <set>
#include <utility>

#include "batch/parallel.hpp"
#include "batch/stopwatch.hpp"
#include "shapes/joined_edges.hpp"
#include "shapes/topology.hpp"

namespace reparam::occt {
namespace {

class Cleaner {
 public:
  Cleaner(EdgeJobs found, const CleanOptions& options)
      : edges_(std::move(found.edges)),
        batch_(std::move(found.jobs), options, found.diagonal),
        options_(options) {}

  CleanedShape run(const TopoDS_Shape& shape, const Message_ProgressRange& progress) {
    Message_ProgressScope scope(progress, "Cleaning edges", 2);
    const auto sides = [&](std::size_t i, double error) {
      return Sides{pcurves_of(edges_[i].edge, batch_.job(i).curve.domain(), error), bare_faces_of(edges_[i])};
    };
    batch_.clean(sides, scope.Next());
    std::vector<TopoDS_Shape> faces;
    std::unordered_set<const TopoDS_TShape*> seen;
    for (TopExp_Explorer all(shape, TopAbs_FACE); all.More(); all.Next()) {
      if (seen.insert(all.Current().TShape().get()).second) faces.push_back(all.Current());
    }
    Rebuild rebuild = assemble(faces);
    InterferenceGuard guard(options_.threads);
    for (std::vector<TopoDS_Shape> suspects = faces;;) {
      Shapes freed = withdraw(faces_made_invalid(suspects, rebuild, options_.threads, scope.Next()), true);
      if (freed.empty() && !options_.force) {
        Rebuild trial = assemble(faces);  // The one that is returned may still get joined edges.
        freed = withdraw(harmed_parts(guard, shape, trial, scope.Next()), false);
      }
      if (freed.empty()) break;
      suspects = faces_near(freed, faces);
      rebuild = assemble(faces);
    }
    Report report = batch_.report();
    guard.report(report.warnings);
    return {std::move(rebuild), std::move(report)};
  }

 private:
  using Shapes = std::unordered_set<const TopoDS_TShape*>;

  Rebuild assemble(const std::vector<TopoDS_Shape>& faces) {
    Rebuild rebuild;
    for (std::size_t i = 0; i < edges_.size(); ++i) {
      try {
        if (batch_.done(i).changed()) put(i, rebuild);
      } catch (const Error& error) {
        batch_.decline(i, error.what());
      }
    }
    rebuild.drop_meshes(faces);
    return rebuild;
  }

  /// Takes back the edges that made these faces invalid, or else all at these parts of an interference.
  /// Returns the vertices of those edges.
  Shapes withdraw(const std::vector<TopoDS_Shape>& broken, bool invalid) {
    Shapes vertices;
    if (broken.empty()) return vertices;
    std::unordered_multimap<const TopoDS_TShape*, std::size_t> users;
    for (std::size_t i = 0; i < edges_.size(); ++i) {
      for (TopExp_Explorer ends(edges_[i].edge, TopAbs_VERTEX); ends.More(); ends.Next())
        users.emplace(ends.Current().TShape().get(), i);
    }
    for (const TopoDS_Shape& face : broken) {
      std::set<std::size_t> touching;
      for (TopExp_Explorer corners(face, TopAbs_VERTEX); corners.More(); corners.Next()) {
        for (auto [user, end] = users.equal_range(corners.Current().TShape().get()); user != end; ++user) {
          if (batch_.done(user->second).changed()) touching.insert(user->second);
        }
      }
      for (const std::size_t i :
           invalid ? culprits(face, touching) : std::vector(touching.begin(), touching.end())) {
        batch_.decline(i, invalid ? why_invalid(i) : "OCCT would find its body intersecting itself",
                       !invalid);
        for (TopExp_Explorer ends(edges_[i].edge, TopAbs_VERTEX); ends.More(); ends.Next())
          vertices.insert(ends.Current().TShape().get());
      }
    }
    return vertices;
  }

  [[nodiscard]] std::string why_invalid(std::size_t i) const {
    const double gap = batch_.done(i).gap.value_or(0);
    if (gap <= batch_.job(i).declared_gap + batch_.tolerance_growth(i))
      return "OCCT would find one of its faces invalid";
    return fmt::format(
        "it lies {:.2g} from one of its faces but declares {:.2g}; OCCT's check misses that at its old "
        "parameters, and would find the face invalid at new ones",
        gap, batch_.job(i).declared_gap);
  }

  /// Puts the edges in one at a time, and returns those after which the face is invalid.
  std::vector<std::size_t> culprits(const TopoDS_Shape& face, const std::set<std::size_t>& touching) {
    constexpr std::size_t kMostTrials = 64;  // Past this, the checks would take quadratic time.
    if (touching.size() > kMostTrials) return {touching.begin(), touching.end()};
    std::vector<std::size_t> kept;
    std::vector<std::size_t> dropped;
    for (const std::size_t next : touching) {
      kept.push_back(next);
      Rebuild trial;
      for (const std::size_t i : kept) put(i, trial);
      if (is_valid(trial.of(face))) continue;
      kept.pop_back();
      dropped.push_back(next);
    }
    return dropped;
  }

  static std::vector<TopoDS_Shape> faces_near(const Shapes& vertices,
                                              const std::vector<TopoDS_Shape>& faces) {
    std::vector<TopoDS_Shape> found;
    for (std::size_t i = 0; i < faces.size() && !vertices.empty(); ++i) {
      TopExp_Explorer corners(faces[i], TopAbs_VERTEX);
      while (corners.More() && !vertices.contains(corners.Current().TShape().get())) corners.Next();
      if (corners.More()) found.push_back(faces[i]);
    }
    return found;
  }

  void put(std::size_t i, Rebuild& rebuild) const {
    const Done& done = batch_.done(i);
    const bool grows = batch_.job(i).bounds_faces;
    rebuild.replace(edges_[i].edge, edge_from(edges_[i].edge, done, grows ? batch_.tolerance_growth(i) : 0),
                    &done.result.certificate);
  }

  std::vector<SplineEdge> edges_;
  Batch batch_;
  CleanOptions options_;
};

CleanedShape join_and_clean(const TopoDS_Shape& shape, EdgeJobs found, const CleanOptions& options,
                            const Provenance& source, const Message_ProgressRange& progress) {
  Message_ProgressScope scope(progress, "Joining edges", 2);
  Stopwatch watch;
  const JoinedEdges joined(shape, options, source, tolerance_for(options, found.diagonal), scope.Next());
  const double seconds = watch.lap();
  std::vector<SplineEdge> edges = std::exchange(found.edges, {});
  std::vector<Job> jobs = std::exchange(found.jobs, {});
  for (std::size_t i = 0; i < edges.size(); ++i) {
    if (joined.holds(edges[i].edge)) continue;
    found.edges.push_back(std::move(edges[i]));
    found.jobs.push_back(std::move(jobs[i]));
  }
  CleanedShape cleaned = Cleaner(found, options).run(shape, scope.Next());
  joined.apply(cleaned.rebuild);
  joined.add_to(cleaned.report, found.edges);
  cleaned.report.seconds.curves += seconds;
  return cleaned;
}

}  // namespace

std::vector<TopoDS_Shape> faces_made_invalid(const std::vector<TopoDS_Shape>& faces, Rebuild& rebuild,
                                             int threads, const Message_ProgressRange& progress) {
  std::vector<std::pair<TopoDS_Shape, TopoDS_Shape>> pairs;
  for (const TopoDS_Shape& face : faces) {
    if (const TopoDS_Shape after = rebuild.of(face); !after.IsSame(face)) pairs.emplace_back(face, after);
  }
  std::vector<char> broke(pairs.size());
  for_each_job(std::vector<double>(pairs.size(), 1), threads, progress, [&](std::size_t i) {
    broke[i] = static_cast<char>(!is_valid(pairs[i].second) && is_valid(pairs[i].first));
  });
  std::vector<TopoDS_Shape> broken;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    if (broke[i] != 0) broken.push_back(pairs[i].first);
  }
  return broken;
}

std::vector<TopoDS_Shape> harmed_parts(InterferenceGuard& guard, const TopoDS_Shape& shape, Rebuild& rebuild,
                                       const Message_ProgressRange& progress) {
  const auto is_reshaped = [&](const TopoDS_Shape& face) { return rebuild.reshapes(face); };
  std::vector<InterferenceGuard::Pair> pairs;
  for (const Body& body : bodies_of(shape)) {
    if (const TopoDS_Shape after = rebuild.of(body.shape); !after.IsNull())
      pairs.push_back({body.shape, after, is_reshaped});
  }
  return guard.harmed_parts(pairs, progress);
}

CleanedShape clean_edges(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& source,
                         const Message_ProgressRange& progress) {
  Stopwatch watch;
  EdgeJobs found(shape, options, source);
  CleanedShape cleaned = options.join ? join_and_clean(shape, std::move(found), options, source, progress)
                                      : Cleaner(std::move(found), options).run(shape, progress);
  Times& seconds = cleaned.report.seconds;
  seconds.model = watch.lap() - seconds.curves - seconds.pcurves;
  return cleaned;
}

Survey inspect_edges(const TopoDS_Shape& shape, const CleanOptions& options, const Provenance& source,
                     const Message_ProgressRange& progress) {
  CleanOptions looking = options;
  looking.keep_tolerances = false;
  EdgeJobs found(shape, looking, source);
  return Batch(std::move(found.jobs), looking, found.diagonal).inspect(progress);
}

ShapeResult result_of(const TopoDS_Shape& shape, CleanedShape& cleaned) {
  const Successor heir = [&](const TopoDS_Shape& old) { return cleaned.rebuild.heir(old); };
  return {cleaned.rebuild.of(shape), history_of(shape, heir), std::move(cleaned.report)};
}

ShapeResult clean(const TopoDS_Shape& shape, const CleanOptions& options,
                  const Message_ProgressRange& progress) {
  CleanedShape cleaned = clean_edges(shape, options, {}, progress);
  return result_of(shape, cleaned);
}

}  // namespace reparam::occt
