// The finite volumes of a film: a grid of nodes joined by conductances, in which no pressure falls below
// zero.
#pragma once

#include <cstdint>
#include <vector>

namespace rotordeck::rotor::bearings {

// Columns 0 and `cells` are the pad's edges. Row 0 is the mid-plane, and row `rows` the end. The pressure is
// zero on the edges and the end. The film does not vary along the axis, so every term is a column's factor
// times a row's.
class FlowNetwork {
 public:
  // The rows with which the elimination is quickest, its loops being unrolled.
  static constexpr int usual_rows = 12;
  static constexpr int rough_rows = 4;

  // Node (i, j) is at i * rows + j. The edges are included, and the end is not.
  using Field = std::vector<double>;

  struct Row {
    double width = 0;
    double link = 0;  // to the next row
  };
  struct Column {
    double source = 0;  // the oil dragged in, less that dragged out
    double along = 0;   // conductance to the next column
    double across = 0;  // conductance between rows
  };

  FlowNetwork() = default;
  FlowNetwork(int cells, const std::vector<Row>& rows);

  // Takes the wet region of the other's nearest nodes.
  void start_from(const FlowNetwork& other);

  // Solves the complementarity problem by active sets, starting from the last wet region.
  void solve(const std::vector<Column>& columns);
  const Field& pressure() const { return pressure_; }

  // Moves the zero of pressure from the first dry nodes to where the film ruptures between the nodes. The
  // steady pressure has no gradient there and hardly cares, but a perturbation has one.
  void resolve_rupture();

  // Replaces sources by the change of pressure that they cause in the wet region.
  void respond(Field& field) const;

 private:
  template <class Size>
  void eliminate(int first, Size rows);
  template <class Size>
  void forward(Field& field, int first, Size rows) const;
  template <class Size>
  void backward(Field& field, Size rows) const;
  double inflow(int i, int j) const;
  int update_wet_region(bool may_shrink);

  int cells_ = 0;
  int rows_ = 0;
  std::vector<double> width_;
  std::vector<double> link_;
  std::vector<Column> columns_;
  std::vector<std::uint8_t> wet_;
  std::vector<std::uint8_t> column_wet_;
  std::vector<double> inverses_;  // of each column's Schur complement, zero in dry rows and columns
  Field rupture_;                 // added to the diagonal
  Field swept_;                   // the sources after forward elimination
  Field pressure_;
};

}  // namespace rotordeck::rotor::bearings
