//! Whether a directed graph has a cycle.

/// Kahn's algorithm: a graph has a cycle if removing its sources does not remove everything.
pub fn has_cycle(successors: &[Vec<usize>]) -> bool {
    let mut entering = vec![0; successors.len()];
    successors.iter().flatten().for_each(|&next| entering[next] += 1);
    let mut sources: Vec<usize> =
        (0..successors.len()).filter(|&node| entering[node] == 0).collect();
    while let Some(node) = sources.pop() {
        for &next in &successors[node] {
            entering[next] -= 1;
            sources.extend((entering[next] == 0).then_some(next));
        }
    }
    entering.iter().any(|&count| count > 0)
}
