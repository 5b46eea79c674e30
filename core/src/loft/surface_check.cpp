#include "loft/surface_check.hpp"

#include <algorithm>

namespace reparam::detail {
namespace {

/// Halves the way between two spots with opposed normals. A tight but smooth turn dissolves, and a fold
/// stays.
std::optional<Spot> fold_between(const Mesh& mesh, Spot a, Spot b) {
  constexpr int kHalvings = 20;  // A turn within a millionth of a cell is a fold to any user.
  const auto normal = [&](const Spot& spot) { return mesh.normal_of(mesh.net->jet(spot.u, spot.v)); };
  Vec first = normal(a);
  Vec last = normal(b);
  for (int i = 0; i < kHalvings; ++i) {
    const Spot middle = {a.wall, (a.u + b.u) / 2, (a.v + b.v) / 2};
    const Vec between = normal(middle);
    if (norm(between) == 0) return middle;
    if (dot(first, between) < dot(between, last)) {
      b = middle;
      last = between;
    } else {
      a = middle;
      first = between;
    }
    if (dot(first, last) >= 0) return {};
  }
  return a;
}

struct Box {
  Vec low = {kInfinity, kInfinity, kInfinity, 0};
  Vec high = {-kInfinity, -kInfinity, -kInfinity, 0};

  void add(const Box& b) {
    low = {std::min(low.x, b.low.x), std::min(low.y, b.low.y), std::min(low.z, b.low.z), 0};
    high = {std::max(high.x, b.high.x), std::max(high.y, b.high.y), std::max(high.z, b.high.z), 0};
  }
  [[nodiscard]] bool meets(const Box& b) const {
    return low.x <= b.high.x && b.low.x <= high.x && low.y <= b.high.y && b.low.y <= high.y &&
           low.z <= b.high.z && b.low.z <= high.z;
  }
};

using Quad = std::array<Vec, 4>;

/// Whether a side of one quadrilateral passes through one of the two triangles of the other.
bool pierces(const Quad& a, const Quad& b) {
  for (const int k : {1, 2}) {
    const Vec normal = cross(b[k] - b[0], b[k + 1] - b[0]);
    for (int i = 0; i < 4; ++i) {
      const Vec& from = a[i];
      const Vec& to = a[(i + 1) % 4];
      const double start = dot(from - b[0], normal);
      const double end = dot(to - b[0], normal);
      if (start * end > 0 || start == end) continue;
      const Vec at = from + (start / (start - end)) * (to - from);
      // A little outside counts too, or a crossing along the lines of the mesh could slip through.
      const double slack = -1e-6 * dot(normal, normal);
      const auto inside = [&](const Vec& p, const Vec& q) {
        return dot(cross(q - p, at - p), normal) >= slack;
      };
      if (inside(b[0], b[k]) && inside(b[k], b[k + 1]) && inside(b[k + 1], b[0])) return true;
    }
  }
  return false;
}

/// A tree of rectangles of cells for each wall, searched against itself and the others.
class CrossingSearch {
 public:
  CrossingSearch(std::span<const Mesh> meshes, const CrossingRules& rules) : meshes_(meshes), rules_(rules) {}

  std::optional<std::array<Spot, 2>> run() {
    std::vector<std::size_t> roots;
    for (std::size_t wall = 0; wall < meshes_.size(); ++wall) {
      Box normals;
      roots.push_back(build({wall, 0, meshes_[wall].u.cells(), 0, meshes_[wall].v.cells()}, normals));
      for (const std::size_t root : roots) search(root, roots.back());
    }
    return found_;
  }

 private:
  struct Cells {
    std::size_t wall, i0, i1, j0, j1;

    [[nodiscard]] std::size_t count() const { return (i1 - i0) * (j1 - j0); }
  };
  struct Node {
    Cells cells;
    Box box = {};
    bool gentle = false;  ///< Its normals differ so little that it cannot cross itself.
    std::array<std::size_t, 2> children = {};
  };

  /// A leaf has up to so many cells, which keeps the tree smaller than the mesh.
  static constexpr std::size_t kLeaf = 6;

  [[nodiscard]] Quad quad(std::size_t wall, std::size_t i, std::size_t j) const {
    const Mesh& mesh = meshes_[wall];
    return {mesh.point(i, j), mesh.point(i + 1, j), mesh.point(i + 1, j + 1), mesh.point(i, j + 1)};
  }

  static Box box_of(const Quad& corners) {
    Box box;
    for (const Vec& corner : corners) box.add({corner, corner});
    return box;
  }

  /// Calls `look` for each cell that has a width.
  template <class Look>
  void each(const Cells& cells, const Look& look) const {
    for (std::size_t i = cells.i0; i < cells.i1; ++i) {
      for (std::size_t j = cells.j0; j < cells.j1; ++j) {
        if (const Vec& normal = meshes_[cells.wall].normal(i, j); dot(normal, normal) > 0) look(i, j);
      }
    }
  }

  std::size_t build(const Cells& cells, Box& normals) {
    Node node = {cells};
    if (cells.count() <= kLeaf) {
      each(cells, [&](std::size_t i, std::size_t j) {
        node.box.add(box_of(quad(cells.wall, i, j)));
        normals.add({meshes_[cells.wall].normal(i, j), meshes_[cells.wall].normal(i, j)});
      });
    } else {
      std::array halves = {cells, cells};
      if (cells.i1 - cells.i0 >= cells.j1 - cells.j0) {
        halves[0].i1 = halves[1].i0 = (cells.i0 + cells.i1) / 2;
      } else {
        halves[0].j1 = halves[1].j0 = (cells.j0 + cells.j1) / 2;
      }
      for (const int k : {0, 1}) {
        Box own;
        node.children[k] = build(halves[k], own);
        node.box.add(nodes_[node.children[k]].box);
        normals.add(own);
      }
    }
    node.gentle = !(norm(normals.high - normals.low) > 1);  // Any two are within 60 degrees.
    nodes_.push_back(node);
    return nodes_.size() - 1;
  }

  void search(std::size_t first, std::size_t second) {
    const Node& a = nodes_[first];
    const Node& b = nodes_[second];
    if (found_ || !a.box.meets(b.box) || (first == second && a.gentle)) return;
    if (a.cells.count() < b.cells.count()) return search(second, first);
    if (a.cells.count() <= kLeaf) return compare(a.cells, b.cells);
    if (first == second) {
      search(a.children[0], a.children[1]);
      for (const std::size_t child : a.children) search(child, child);
    } else {
      for (const std::size_t child : a.children) search(child, second);
    }
  }

  void compare(const Cells& a, const Cells& b) {
    each(a, [&](std::size_t i, std::size_t j) {
      const Quad first = quad(a.wall, i, j);
      const Box box = box_of(first);
      each(b, [&](std::size_t k, std::size_t l) {
        if (found_ || (a.wall == b.wall && i + 1 >= k && k + 1 >= i && j + 1 >= l && l + 1 >= j)) return;
        const Quad second = quad(b.wall, k, l);
        if (box.meets(box_of(second)) && (pierces(first, second) || pierces(second, first)))
          confirm({Cells{a.wall, i, i + 1, j, j + 1}, Cells{b.wall, k, k + 1, l, l + 1}});
      });
    });
  }

  [[nodiscard]] Vec point(const Spot& spot) const {
    return meshes_[spot.wall].net->jet(spot.u, spot.v).point;
  }

  /// Newton's method with the shortest steps, for three equations in four parameters, kept near the two
  /// cells.
  void confirm(const std::array<Cells, 2>& cells) {
    constexpr int kSteps = 24;  // A clean crossing takes five. Sides that meet at a fine angle take more.
    std::array<Spot, 2> spots = {};
    std::array<Interval, 4> ranges;
    for (std::size_t k = 0; k < 2; ++k) {
      const Mesh& mesh = meshes_[cells[k].wall];
      spots[k] = {cells[k].wall, mesh.u.middle(cells[k].i0), mesh.v.middle(cells[k].j0)};
      ranges[2 * k] = mesh.u.around(cells[k].i0);
      ranges[2 * k + 1] = mesh.v.around(cells[k].j0);
    }
    const std::array parameters = {&spots[0].u, &spots[0].v, &spots[1].u, &spots[1].v};
    for (int step = 0; step < kSteps; ++step) {
      const SurfaceJet a = meshes_[spots[0].wall].net->jet(spots[0].u, spots[0].v);
      const SurfaceJet b = meshes_[spots[1].wall].net->jet(spots[1].u, spots[1].v);
      const Vec gap = b.point - a.point;
      if (norm(gap) <= meshes_.front().noise) {
        if (!one_point(spots[0], spots[1])) found_ = spots;
        return;
      }
      std::array columns = {a.by_u, a.by_v, -b.by_u, -b.by_v};
      std::array<Vec, 3> gram = {};
      for (std::size_t k = 0; k < 4; ++k) {
        const Vec column = columns[k] = ranges[k].width() * columns[k];
        gram = {gram[0] + column.x * column, gram[1] + column.y * column, gram[2] + column.z * column};
      }
      const std::array adjugate = {cross(gram[1], gram[2]), cross(gram[2], gram[0]), cross(gram[0], gram[1])};
      const double determinant = dot(gram[0], adjugate[0]);
      if (!(determinant > 0)) return;
      const Vec pull =
          (1 / determinant) * Vec{dot(adjugate[0], gap), dot(adjugate[1], gap), dot(adjugate[2], gap), 0};
      for (std::size_t k = 0; k < 4; ++k) {
        // Short of the upper end, where the derivative is that of the other side of a crease.
        *parameters[k] = std::clamp(*parameters[k] + ranges[k].width() * dot(columns[k], pull),
                                    ranges[k].lower, std::nextafter(ranges[k].upper, ranges[k].lower));
      }
    }
  }

  /// Whether two spots at one place are one point of the wall too: at a seam, a tip or a side of no width.
  [[nodiscard]] bool one_point(const Spot& a, const Spot& b) const {
    if (a.wall != b.wall) return false;
    const Vec place = point(a);
    const auto there = [&](double u, double v) {
      return norm(point({a.wall, u, v}) - place) <= rules_.smallest_loop;
    };
    for (const int end : {0, 1}) {
      if (rules_.seams[end] && there(a.u, end) && there(b.u, end)) return true;
    }
    if (rules_.ring && ((there(a.u, 0) && there(b.u, 1)) || (there(a.u, 1) && there(b.u, 0)))) return true;
    const Interval domain = meshes_[a.wall].net->u.domain();
    const auto wrapped = [&](double u) {
      return u < domain.lower ? u + domain.width() : u > domain.upper ? u - domain.width() : u;
    };
    // The way from one to the other may cross the seam of the sections.
    for (const double du : {b.u - a.u, b.u - a.u - std::copysign(domain.width(), b.u - a.u)}) {
      constexpr int kSamples = 7;
      bool stays = true;
      for (int k = 1; stays && k < kSamples; ++k)
        stays = there(wrapped(a.u + du * k / kSamples), std::lerp(a.v, b.v, 1.0 * k / kSamples));
      if (stays) return true;
    }
    return false;
  }

  std::span<const Mesh> meshes_;
  CrossingRules rules_;
  std::vector<Node> nodes_;
  std::optional<std::array<Spot, 2>> found_;
};

}  // namespace

std::optional<Spot> find_fold(const Mesh& mesh, std::size_t wall) {
  const auto spot = [&](std::size_t i, std::size_t j) {
    return Spot{wall, mesh.u.middle(i), mesh.v.middle(j)};
  };
  for (std::size_t j = 0; j < mesh.v.cells(); ++j) {
    for (std::size_t i = 0; i < mesh.u.cells(); ++i) {
      std::optional<Spot> fold;
      if (!mesh.u.creased[i] && dot(mesh.normal(i - 1, j), mesh.normal(i, j)) < 0)
        fold = fold_between(mesh, spot(i - 1, j), spot(i, j));
      if (!fold && !mesh.v.creased[j] && dot(mesh.normal(i, j - 1), mesh.normal(i, j)) < 0)
        fold = fold_between(mesh, spot(i, j - 1), spot(i, j));
      if (fold) return fold;
    }
  }
  return {};
}

std::optional<std::array<Spot, 2>> find_crossing(std::span<const Mesh> meshes, const CrossingRules& rules) {
  return CrossingSearch(meshes, rules).run();
}

}  // namespace reparam::detail
