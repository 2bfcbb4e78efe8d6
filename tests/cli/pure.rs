//! Random programs without effects or recursion, for comparing one way of running them with another.

pub struct Generator(u64);

impl Generator {
    /// The clauses of `p0/2` to `p4/2`, each of which calls only later ones.
    pub fn program(seed: u64, has_cuts: bool) -> String {
        let (mut generator, mut text) = (Generator(seed), String::new());
        for level in 0..5 {
            for _ in 0..=generator.below(3) {
                let count = if level < 4 { generator.below(3) } else { 0 };
                let body: Vec<String> = (0..count).map(|_| generator.goal(level + 1, has_cuts)).collect();
                let neck = if body.is_empty() { "" } else { " :- " };
                text += &format!("p{level}({}, {}){neck}{}.\n", generator.term(0), generator.term(0), body.join(", "));
            }
        }
        format!(":- style_check(-singleton).\n{text}")
    }

    fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) % bound
    }

    fn term(&mut self, depth: u32) -> String {
        match self.below(if depth < 2 { 14 } else { 12 }) {
            12 => format!("f({})", self.term(depth + 1)),
            13 => format!("[{}|{}]", self.term(depth + 1), self.term(depth + 1)),
            leaf => ["X", "Y", "Z", "X", "Y", "Z", "_", "_", "a", "b", "1", "[]"][leaf as usize].to_owned(),
        }
    }

    fn call(&mut self, level: u64) -> String {
        format!("p{}({}, {})", level + self.below(5 - level), self.term(0), self.term(0))
    }

    fn goal(&mut self, level: u64, has_cuts: bool) -> String {
        match self.below(10) {
            0 => format!("X = {}", ["a", "1", "f(_)"][self.below(3) as usize]),
            1 => format!("( {} ; {} )", self.call(level), self.call(level)),
            2 if has_cuts => "!".to_owned(),
            _ => self.call(level),
        }
    }
}
