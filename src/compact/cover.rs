//! Choosing few patterns that together detect all that the candidates do.

use crate::bits::BitMatrix;

/// Columns, ascending, that hit every row that has a bit, among them the first `pinned`.
pub(crate) fn greedy(matrix: &BitMatrix, pinned: usize) -> Vec<usize> {
    let mut chosen: Vec<_> = (0..pinned).collect();
    let mut rows: Vec<_> = (0..matrix.row_count())
        .filter(|&row| matrix.ones(row).next().is_some_and(|first| first >= pinned))
        .collect();
    while !rows.is_empty() {
        let mut scores = vec![0.0; matrix.column_count()];
        for &row in &rows {
            let weight = 1.0 / matrix.count_ones(row) as f64;
            matrix.ones(row).for_each(|column| scores[column] += weight);
        }
        let best = (0..scores.len()).max_by(|&a, &b| scores[a].total_cmp(&scores[b])).unwrap_or(0);
        rows.retain(|&row| !matrix.get(row, best));
        chosen.push(best);
    }
    chosen.sort_unstable();
    chosen
}
