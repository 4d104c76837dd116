//! The twins of the workloads with arrays.

fn next_random(seed: &mut i32) -> i32 {
    *seed = (*seed * 75 + 74) % 65537;
    *seed
}

pub fn sieve(rounds: i32) -> i32 {
    const SIZE: usize = 8000;
    let mut count = 0;
    for _ in 0..rounds {
        let mut is_prime = [true; SIZE];
        for i in 2..SIZE {
            if is_prime[i] {
                count += 1;
                for multiple in (i * i..SIZE).step_by(i) {
                    is_prime[multiple] = false;
                }
            }
        }
    }
    count
}

pub fn sort(rounds: i32) -> i32 {
    let (mut seed, mut checksum) = (1, 0);
    for _ in 0..rounds {
        let mut numbers: [i32; 2000] = std::array::from_fn(|_| next_random(&mut seed));
        for top in (0..numbers.len() / 2).rev() {
            sift_down(&mut numbers, top);
        }
        for last in (1..numbers.len()).rev() {
            numbers.swap(0, last);
            sift_down(&mut numbers[..last], 0);
        }
        for number in numbers.iter().step_by(100) {
            checksum = (checksum * 31 + number) % 1_000_003;
        }
    }
    checksum
}

fn sift_down(items: &mut [i32], mut parent: usize) {
    let held = items[parent];
    while parent * 2 + 1 < items.len() {
        let mut child = parent * 2 + 1;
        if child + 1 < items.len() && items[child + 1] > items[child] {
            child += 1;
        }
        if items[child] <= held {
            break;
        }
        items[parent] = items[child];
        parent = child;
    }
    items[parent] = held;
}

pub fn paths(mazes: i32) -> i32 {
    const SIZE: usize = 48;
    let (mut is_wall, mut queue) = ([[false; SIZE]; SIZE], [0; SIZE * SIZE]);
    let (mut seed, mut total) = (1, 0);
    for _ in 0..mazes {
        is_wall.as_flattened_mut().fill_with(|| next_random(&mut seed) % 100 < 20);
        let mut distance = [[-1; SIZE]; SIZE];
        distance[0][0] = 0;
        let (mut head, mut tail) = (0, 1);
        while head < tail {
            let (x, y): (usize, usize) = (queue[head] % SIZE, queue[head] / SIZE);
            head += 1;
            for (step_x, step_y) in [(1, 0), (0, 1), (-1, 0), (0, -1)] {
                let (nx, ny) = (x.wrapping_add_signed(step_x), y.wrapping_add_signed(step_y));
                if nx < SIZE && ny < SIZE && !is_wall[ny][nx] && distance[ny][nx] < 0 {
                    distance[ny][nx] = distance[y][x] + 1;
                    queue[tail] = ny * SIZE + nx;
                    tail += 1;
                }
            }
        }
        total += distance[SIZE - 1][SIZE - 1];
    }
    total
}

#[derive(Clone, Copy, PartialEq)]
enum Mood {
    Idle,
    Hunting,
    Fighting,
    Fleeing,
    Dead,
}

#[derive(Clone, Copy)]
struct Fighter {
    mood: Mood,
    health: i32,
    place: i32,
    strength: i32,
    target: usize,
}

impl Fighter {
    fn is_weak(&self) -> bool {
        self.health < 15 || (self.health < 30 && self.strength < 6)
    }
}

pub fn battle(turns: i32) -> i32 {
    const COUNT: usize = 200;
    let mut fighters: [Fighter; COUNT] = std::array::from_fn(|i| Fighter {
        mood: Mood::Idle,
        health: 100,
        place: i as i32 * 7 % 60,
        strength: 3 + i as i32 % 8,
        target: 0,
    });
    let (mut seed, mut deaths) = (1, 0);
    for _ in 0..turns {
        for i in 0..COUNT {
            let target = fighters[fighters[i].target];
            let me = &mut fighters[i];
            let gap = (me.place - target.place).abs();
            match me.mood {
                Mood::Idle => (me.target, me.mood) = (next_random(&mut seed) as usize % COUNT, Mood::Hunting),
                Mood::Hunting if gap <= 2 => me.mood = Mood::Fighting,
                Mood::Hunting => me.place += if me.place < target.place { 2 } else { -2 },
                Mood::Fighting if me.is_weak() => me.mood = Mood::Fleeing,
                Mood::Fighting if target.mood == Mood::Dead || gap > 4 => me.mood = Mood::Idle,
                Mood::Fighting => {
                    let Fighter { target, strength, .. } = *me;
                    fighters[target].health -= strength;
                    if fighters[target].health <= 0 {
                        fighters[target].mood = Mood::Dead;
                    }
                }
                Mood::Fleeing => {
                    (me.health, me.place) = (me.health + 3, (me.place + 1) % 60);
                    if me.health >= 60 && !me.is_weak() {
                        me.mood = Mood::Idle;
                    }
                }
                Mood::Dead => {
                    deaths += 1;
                    (me.health, me.place, me.mood) = (100, deaths % 60, Mood::Idle);
                }
            }
        }
    }
    deaths
}
