% Solves channels made in MATLAB or Octave, and checks the answer there. It needs irs-urllc on the PATH.
K = 2; M = 16; N = 4; noisePowerW = 1e-13;
rayleigh = @(gainDb, rows, columns) 10^(gainDb / 20) * complex(randn(rows, columns), randn(rows, columns)) / sqrt(2);

% One station and one subcarrier, with y = (Hr * diag(exp(1j * theta)) * G + Hd) * w.
Hd = rayleigh(-120, K, N);
G = rayleigh(-65, M, N);
Hr = rayleigh(-60, K, M);
save('channels.mat', 'Hd', 'G', 'Hr', '-v7');

problem = struct('format', 'irs-urllc/problem', 'version', 1, 'noisePowerW', noisePowerW, ...
                 'symbolsPerFrame', 100, 'maxPowerW', 1);
problem.users = struct('minBits', 100, 'errorProbability', 1e-6);
problem.channels.file = 'channels.mat';
% The rows of Hd and Hr multiply the signal as they are, so they hold the conjugates of g and h.
problem.channels.direct = struct('variable', 'Hd', 'axes', {{'K', 'N'}}, 'conjugated', true);
problem.channels.bsToIrs = struct('variable', 'G', 'axes', {{'M', 'N'}});
problem.channels.irsToUser = struct('variable', 'Hr', 'axes', {{'K', 'M'}}, 'conjugated', true);
file = fopen('problem.json', 'w');
fprintf(file, '%s', jsonencode(problem));
fclose(file);

assert(system('irs-urllc solve problem.json --out solution.mat') == 0);
solution = load('solution.mat');

W = reshape(solution.beamformers, K, N).';
received = abs((Hr * diag(exp(1j * solution.phases)) * G + Hd) * W).^2;
sinr = diag(received) ./ (sum(received, 2) - diag(received) + noisePowerW);
bits = 100 * log2(1 + sinr) - sqrt(2) * erfcinv(2e-6) * log2(exp(1)) * sqrt(100 * (1 - (1 + sinr).^-2));
assert(max(abs(bits - solution.userBits)) < 1e-6);
disp(bits);
