//! The twins of the MWScript workloads.

pub fn primes(limit: i32) -> i32 {
    (2..limit).filter(|n| (2..).take_while(|d| d * d <= *n).all(|d| n % d != 0)).count() as i32
}

pub fn mandelbrot(size: i32) -> i32 {
    let stays_bounded = |cr: f32, ci: f32| {
        let (mut zr, mut zi) = (0f32, 0f32);
        (0..100).all(|_| {
            (zr, zi) = (zr * zr - zi * zi + cr, 2.0 * zr * zi + ci);
            zr * zr + zi * zi <= 4.0
        })
    };
    let points = (0..size).flat_map(|row| (0..size).map(move |column| (column as f32, row as f32)));
    points.filter(|&(x, y)| stays_bounded(x * 0.002 - 1.5, y * 0.002 - 1.0)).count() as i32
}

pub fn patrol(ticks: i32) -> i32 {
    let (mut state, mut alert, mut laps, mut timer, mut x) = (0, 0, 0, 0f32, 0f32);
    for _ in 0..ticks {
        timer += 0.25;
        match state {
            0 => {
                x += 1.5;
                if x > 60.0 {
                    (state, timer) = (1, 0.0);
                }
            }
            1 if timer >= 3.0 => (state, alert) = (2, alert + 1),
            1 => {}
            2 => {
                x -= 2.5;
                if x < 0.0 {
                    state = 3;
                }
            }
            _ if alert > 9 => (state, alert, laps) = (0, 0, laps + 1),
            _ => state = 0,
        }
    }
    laps
}

pub fn orbit(steps: i32) -> i32 {
    let (mut crossings, mut x, mut y, mut vx, mut vy) = (0, 100f32, 0f32, 0f32, 10f32);
    for _ in 0..steps {
        let r = (x * x + y * y).sqrt();
        let (pull, before) = (100.0 / (r * r * r), y);
        (vx, vy) = (vx - x * pull, vy - y * pull);
        (x, y) = (x + vx * 0.01, y + vy * 0.01);
        crossings += i32::from(before * y < 0.0);
    }
    crossings
}

pub fn quest(ticks: i32) -> i32 {
    let (mut stage, mut days, mut gold, mut finished) = (0, 0, 0, 0);
    for _ in 0..ticks {
        match stage {
            0 => (days, stage) = (0, 10),
            10 => (gold, stage) = (gold + 7, 20),
            20 => stage = if gold > 50 { 40 } else { 30 },
            30 => (gold, days, stage) = (gold + 11, days + 1, 20),
            40 => (gold, stage) = (gold - 45, 50),
            50 => {
                days += 2;
                if days >= 9 {
                    stage = 60;
                }
            }
            60 => stage = if gold > 12 { 80 } else { 70 },
            70 => (gold, stage) = (gold + 3, 90),
            80 => (gold, stage) = (gold - 5, 90),
            90 => {
                days -= 3;
                if days < 2 {
                    stage = 100;
                }
            }
            100 => (finished, stage) = (finished + 1, 110),
            _ => stage = 0,
        }
    }
    finished
}

pub fn digits(limit: i32) -> i32 {
    let mut total = 0;
    for n in 1..limit {
        let mut x = n;
        while x != 1 {
            x = if x % 2 == 0 { x / 2 } else { 3 * x + 1 };
            total += 1;
        }
        x = n * 9973;
        while x > 0 {
            total += x % 10;
            x /= 10;
        }
        let (mut a, mut b) = (n, 5040);
        while b != 0 {
            (a, b) = (b, a % b);
        }
        total += a;
    }
    total
}

pub fn dice(blows: i32) -> i32 {
    let (mut seed, mut health, mut kills) = (1i16, 200, 0);
    for _ in 0..blows {
        seed = seed.wrapping_mul(25173).wrapping_add(13849);
        let luck = (i32::from(seed) + 32768) as f32 / 65536.0;
        let roll = (luck * 20.0 + 1.0) as i32;
        if roll > 8 {
            let damage = (roll as f32 * 1.5 + luck * 4.0) as i32;
            health -= if roll == 20 { damage * 2 } else { damage };
            if health <= 0 {
                (kills, health) = (kills + 1, 200);
            }
        }
    }
    kills
}

pub fn bounce(steps: i32) -> i32 {
    let (mut bounces, mut x, mut y, mut vx, mut vy) = (0, 0f32, 10f32, 7f32, 0f32);
    for _ in 0..steps {
        (vx, vy) = (vx * 0.999, vy - 9.8 * 0.02);
        (x, y) = (x + vx * 0.02, y + vy * 0.02);
        if x > 5.0 {
            (x, vx) = (10.0 - x, -vx);
        } else if x < -5.0 {
            (x, vx) = (-10.0 - x, -vx);
        }
        if y < 0.0 {
            (y, vy) = (0.0, vy * -0.8);
            bounces += 1;
            if vy < 1.0 {
                (x, y, vx, vy) = (0.0, 10.0, 7.0, 0.0);
            }
        }
    }
    bounces
}
