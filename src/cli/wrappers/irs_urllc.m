function result = irs_urllc(Hd, G, Hr, varargin)
%IRS_URLLC Beams and surface phases that deliver short packets, by irs-urllc.
%   RESULT = IRS_URLLC(Hd, G, Hr, 'noisePowerDbm', -90, 'maxPowerDbm', 30, ...)
%
%   The users receive (Hd + Hr*diag(exp(1j*phases))*G) * W * symbols, plus noise.
%     Hd  K x N, from the station's antennas to the users, or [] if blocked
%     G   M x N, from the antennas to the surface, or [] without a surface
%     Hr  K x M, from the surface to the users, or [] likewise
%   A third axis holds trials. For other axes, name them: 'axes', {'L', 'Q', 'trial'},
%   where L counts subcarriers and Q stations. Hr has no Q axis. A link that is
%   the same along an axis may have length 1 there.
%
%   Options are pairs of a name and a value, or one struct. Give noisePowerW or
%   noisePowerDbm, and maxPowerW or maxPowerDbm. The others are minBits (0),
%   errorProbability (1e-6), weight (1), symbolsPerFrame (100), objective,
%   combining, rateModel, phaseBits, surface, channelError, constraints, method,
%   seed, effort, fixedPhases, timeLimitMs, workers and progress. Indices inside
%   them count from 0.
%
%   RESULT has W (N x K, then the further axes), phases (M x T), userBits (K x T),
%   and for each trial feasible, status, objectiveBits and objectiveValue.
%   Bad input raises an error whose identifier begins with irs_urllc:.

node = NODE_PATH;
program = PROGRAM_PATH;
libraries = LIBRARY_PATH;

if nargin < 3
  error('irs_urllc:missing_field', 'Give Hd, G and Hr, with [] for a link that is absent.');
end
if exist('convertContainedStringsToChars') %#ok<EXIST> Octave has no strings.
  varargin = convertContainedStringsToChars(varargin);
end
request.Hd = Hd;
request.G = G;
request.Hr = Hr;
request.options = varargin;

folder = tempname;
mkdir(folder);
cleanup = onCleanup(@() remove(folder));
save(fullfile(folder, 'request.mat'), '-struct', 'request', '-v6');
command = [quoted(node) ' ' quoted(program) ' call ' quoted(fullfile(folder, 'request.mat'))];
if isunix
  % MATLAB puts its own C++ library first, which may be too old for Node.
  command = ['env LD_LIBRARY_PATH=' quoted(libraries) ' ' command];
end
status = system(command);

if ~exist(fullfile(folder, 'result.mat'), 'file')
  error('irs_urllc:failed', ...
    'irs-urllc ended with status %d. If Node or the package has moved, run "npx irs-urllc wrapper matlab" again.', status);
end
result = load(fullfile(folder, 'result.mat'));
if isfield(result, 'errorCode')
  error(['irs_urllc:' regexprep(result.errorCode, '-', '_')], '%s', native2unicode(uint8(result.errorMessage(:)'), 'UTF-8'));
end
result.feasible = logical(result.feasible);
end

function text = quoted(path)
if ispc
  text = ['"' path '"'];
else
  text = ['''' strrep(path, '''', '''\''''') ''''];
end
end

function remove(folder)
for name = {'request.mat', 'result.mat'}
  if exist(fullfile(folder, name{1}), 'file')
    delete(fullfile(folder, name{1}));
  end
end
rmdir(folder);
end
